# libthrum, and the hosts that stand on it.

add_library(thrum_c OBJECT c/errors.cpp c/instance.cpp c/patch.cpp c/player.cpp c/render.cpp)
target_link_libraries(thrum_c PUBLIC thrum_runtime)

# A folder that holds the public header and no other.
set(public_include ${PROJECT_BINARY_DIR}/include/public)
file(MAKE_DIRECTORY ${public_include})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/c/thrum.h ${public_include}/thrum.h SYMBOLIC)

# Exports only what FOLDER/exports.map lists. The binary is never unloaded, because FFTW keeps
# pointers to the planner's lock, and a host may go on using FFTW.
function(thrum_loadable target folder)
  set(map ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/exports.map)
  target_link_libraries(${target} PRIVATE thrum_c)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${public_include}>)
  target_link_options(${target} PRIVATE "LINKER:--version-script=${map},--as-needed,-z,nodelete")
  set_target_properties(${target} PROPERTIES LINK_DEPENDS ${map})
endfunction()

# The soname never changes: each release runs the programs of all before it.
add_library(thrum_shared SHARED)
thrum_loadable(thrum_shared c)
target_link_options(thrum_shared PRIVATE LINKER:--no-undefined)
set_target_properties(thrum_shared PROPERTIES OUTPUT_NAME thrum EXPORT_NAME thrum SOVERSION 0
                      VERSION ${PROJECT_VERSION} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
add_library(Thrum::thrum ALIAS thrum_shared)

# What the installed libthrum.a leaves to the program that links it.
set(THRUM_SYSTEM_LIBRARIES yaml-cpp fmt hwy sndfile soxr dnnl gomp stdc++ m pthread ${CMAKE_DL_LIBS})
if(THRUM_FFT STREQUAL fftw)
  list(PREPEND THRUM_SYSTEM_LIBRARIES fftw3f_threads fftw3f)
else()
  list(PREPEND THRUM_SYSTEM_LIBRARIES kissfft-float)
endif()

add_library(thrum_static STATIC)
foreach(layer IN ITEMS c runtime nodes dsp graph base)
  target_sources(thrum_static PRIVATE $<TARGET_OBJECTS:thrum_${layer}>)
endforeach()
target_include_directories(thrum_static INTERFACE $<BUILD_INTERFACE:${public_include}>)
target_link_libraries(thrum_static INTERFACE $<BUILD_INTERFACE:$<LINK_ONLY:thrum_runtime>>
                                             "$<INSTALL_INTERFACE:${THRUM_SYSTEM_LIBRARIES}>")
set_target_properties(thrum_static PROPERTIES OUTPUT_NAME thrum LINKER_LANGUAGE CXX
                      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                      SYSTEM_LIBRARIES "${THRUM_SYSTEM_LIBRARIES}")
add_library(Thrum::thrum_static ALIAS thrum_static)

# thrum_plugin(NAME HEADER SOURCE FILE) adds the option THRUM_<NAME>, which starts on if the programs
# are built and HEADER is there, and the target thrum_<name>, which makes lib/FILE. The tests
# always need it. A plug-in holds its own copy of Thrum, so that several releases can share a host.
function(thrum_plugin name header source file)
  string(TOUPPER THRUM_${name} option)
  if(THRUM_PROGRAMS OR ${option})
    find_path(${option}_INCLUDE_DIR ${header} PATH_SUFFIXES pd)
  endif()
  if(${option}_INCLUDE_DIR)
    set(found ON)
  endif()
  option(${option} "Build lib/${file}, which needs ${header}" ${found})
  if(NOT ${option} AND NOT THRUM_TESTS)
    return()
  elseif(NOT found)
    message(FATAL_ERROR "lib/${file} needs the header ${header}")
  endif()
  add_library(thrum_${name} MODULE ${name}/${source})
  thrum_loadable(thrum_${name} ${name})
  target_include_directories(thrum_${name} SYSTEM PRIVATE ${${option}_INCLUDE_DIR})
  cmake_path(GET file PARENT_PATH folder)
  cmake_path(GET file FILENAME file)
  set_target_properties(thrum_${name} PROPERTIES PREFIX "" SUFFIX "" OUTPUT_NAME ${file}
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/${folder})
endfunction()

thrum_plugin(lv2 lv2/core/lv2.h plugin.cpp thrum/thrum-lv2.so)
thrum_plugin(pd m_pd.h external.cpp pd/extra/thrum~/thrum~.pd_linux)
if(TARGET thrum_pd)
  configure_file(pd/thrum~-help.pd ${PROJECT_BINARY_DIR}/lib/pd/extra/thrum~/thrum~-help.pd COPYONLY)
endif()
