# libthrum, and the hosts that stand on it.

add_library(thrum_c OBJECT c/errors.cpp c/group.cpp c/instance.cpp c/patch.cpp c/player.cpp c/render.cpp)
target_link_libraries(thrum_c PUBLIC thrum_runtime)
if(WIN32)
  target_compile_definitions(thrum_c PRIVATE THRUM_BUILDING_DLL)
endif()

# The exports write what the plug-ins read.
if(NOT WASI)
  target_sources(thrum_runtime PRIVATE plugin/package.cpp plugin/parameters.cpp)
endif()

# A folder that holds the public header and no other.
set(public_include ${PROJECT_BINARY_DIR}/include/public)
file(MAKE_DIRECTORY ${public_include})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/c/thrum.h ${public_include}/thrum.h SYMBOLIC
     COPY_ON_ERROR)

set(objects "")
foreach(layer IN ITEMS runtime nodes dsp graph base)
  list(APPEND objects $<TARGET_OBJECTS:thrum_${layer}>)
endforeach()

# All that is under the C API in its portable form: the layers, with stand-ins for some files.
if(THRUM_STAND_INS)
  set(left_out "/(${THRUM_REPLACED}|kissfft/fft|audio_writer|audio/vorbis)[.]cpp[.]")
  set(portable_objects ${objects})
  list(TRANSFORM portable_objects REPLACE ".+" "$<FILTER:\\0,EXCLUDE,${left_out}>")
  list(APPEND portable_objects $<TARGET_OBJECTS:thrum_portable_audio>
       $<TARGET_OBJECTS:thrum_portable_dsp>)
  add_library(thrum_portable STATIC EXCLUDE_FROM_ALL)
  set_target_properties(thrum_portable PROPERTIES LINKER_LANGUAGE CXX)
  foreach(name IN ITEMS flac fmt hwy kissfft vorbis yaml)
    if(THRUM_SOURCES)
      list(APPEND portable_objects $<TARGET_OBJECTS:thrum_source_${name}>)
    else()
      target_link_libraries(thrum_portable PRIVATE portable::${name})
    endif()
  endforeach()
  target_sources(thrum_portable PRIVATE ${portable_objects})
  target_link_options(thrum_portable INTERFACE ${THRUM_UTF8_PATHS})
  target_link_libraries(thrum_portable PRIVATE $<TARGET_NAME_IF_EXISTS:Threads::Threads>
                                               ${CMAKE_DL_LIBS})
endif()

# Elsewhere, the attributes in the headers decide what a binary exports.
include(CheckLinkerFlag)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
  check_linker_flag(CXX "LINKER:--as-needed,--gc-sections,-z,nodelete" THRUM_GNU_LINKER)
endif()

# thrum_loadable(TARGET FOLDER FRONT PORTABLE) links a copy of Thrum into TARGET, with the object
# library FRONT on top. It exports only what FOLDER/exports.map lists. The binary is never unloaded,
# because FFTW keeps pointers to the planner's lock, and a host may go on using FFTW.
function(thrum_loadable target folder front portable)
  if(portable)
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${front}>)
    target_include_directories(${target} PRIVATE
                               $<TARGET_PROPERTY:${front},INTERFACE_INCLUDE_DIRECTORIES>)
    target_link_libraries(${target} PRIVATE thrum_portable)
  else()
    target_link_libraries(${target} PRIVATE ${front})
  endif()
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${public_include}>)
  if(NOT THRUM_GNU_LINKER)
    return()
  endif()
  set(map ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${folder}/exports.map)
  target_link_options(${target} PRIVATE "LINKER:--version-script=${map},--as-needed,-z,nodelete")
  set_target_properties(${target} PROPERTIES LINK_DEPENDS ${map})
  if(portable)
    target_link_options(${target} PRIVATE LINKER:--gc-sections $<$<CONFIG:Release>:-s>)
  endif()
  if(NOT folder STREQUAL pd)
    target_link_options(${target} PRIVATE LINKER:--no-undefined)
  endif()
endfunction()

if(WASI)
  # A module with no main(). Its host needs the allocator, and room in the table for callbacks.
  add_executable(thrum_shared)
  target_link_options(thrum_shared PRIVATE -mexec-model=reactor
                      LINKER:--export-dynamic,--export=malloc,--export=free
                      LINKER:--export-table,--growable-table)
else()
  add_library(thrum_shared SHARED)
  add_library(Thrum::thrum ALIAS thrum_shared)
  # The soname never changes: each release runs the programs of all before it.
  set_target_properties(thrum_shared PROPERTIES SOVERSION 0 VERSION ${PROJECT_VERSION})
endif()
thrum_loadable(thrum_shared c thrum_c ${THRUM_PORTABLE})
set_target_properties(thrum_shared PROPERTIES OUTPUT_NAME thrum EXPORT_NAME thrum
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
if(WIN32)
  # The import library must not take the static library's name, thrum.lib.
  set_target_properties(thrum_shared PROPERTIES PREFIX "" IMPORT_SUFFIX
                        .dll${CMAKE_STATIC_LIBRARY_SUFFIX})
endif()

# What the installed libthrum.a leaves to the program that links it.
if(NOT THRUM_PORTABLE)
  set(THRUM_SYSTEM_LIBRARIES yaml-cpp fmt hwy sndfile soxr dnnl gomp)
  if(THRUM_FFT STREQUAL fftw)
    list(PREPEND THRUM_SYSTEM_LIBRARIES fftw3f_threads fftw3f)
  else()
    list(PREPEND THRUM_SYSTEM_LIBRARIES kissfft-float)
  endif()
elseif(NOT THRUM_SOURCES)
  set(THRUM_SYSTEM_LIBRARIES yaml-cpp fmt hwy kissfft-float FLAC vorbisfile vorbis ogg)
endif()
if(NOT MSVC)
  list(APPEND THRUM_SYSTEM_LIBRARIES stdc++ m pthread ${CMAKE_DL_LIBS})
endif()

add_library(thrum_static STATIC $<TARGET_OBJECTS:thrum_c>)
if(THRUM_PORTABLE)
  target_sources(thrum_static PRIVATE ${portable_objects})
  set(below thrum_portable)
else()
  target_sources(thrum_static PRIVATE ${objects})
  set(below thrum_runtime)
endif()
target_include_directories(thrum_static INTERFACE $<BUILD_INTERFACE:${public_include}>)
target_link_libraries(thrum_static INTERFACE $<BUILD_INTERFACE:$<LINK_ONLY:${below}>>
                                             "$<INSTALL_INTERFACE:${THRUM_SYSTEM_LIBRARIES}>")
set_target_properties(thrum_static PROPERTIES OUTPUT_NAME thrum LINKER_LANGUAGE CXX
                      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                      SYSTEM_LIBRARIES "${THRUM_SYSTEM_LIBRARIES}")
add_library(Thrum::thrum_static ALIAS thrum_static)

# thrum_plugin(NAME HEADER FILE FRONT PORTABLE [find_path's options...])
#
# Adds the option THRUM_<NAME>, which starts on if the programs are built and HEADER is there, and
# the target thrum_<name>, which makes lib/FILE from the folder NAME. The tests always need it. A
# plug-in holds its own copy of Thrum, so that several releases can share a host.
function(thrum_plugin name header file front portable)
  string(TOUPPER THRUM_${name} option)
  if(THRUM_PROGRAMS OR ${option})
    find_path(${option}_INCLUDE_DIR ${header} ${ARGN})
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
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(thrum_${name} MODULE ${sources})
  if(front STREQUAL thrum_adapter AND NOT TARGET thrum_adapter)
    add_library(thrum_adapter OBJECT plugin/adapter.cpp plugin/state.cpp)
    target_link_libraries(thrum_adapter PUBLIC thrum_runtime)
  endif()
  thrum_loadable(thrum_${name} ${name} ${front} ${portable})
  target_include_directories(thrum_${name} SYSTEM PRIVATE ${${option}_INCLUDE_DIR})
  if(MINGW)
    target_link_options(thrum_${name} PRIVATE -static -s) # it goes where MinGW's DLLs are not
  endif()
  cmake_path(GET file PARENT_PATH folder)
  cmake_path(GET file FILENAME file)
  set_target_properties(thrum_${name} PROPERTIES PREFIX "" SUFFIX "" OUTPUT_NAME ${file}
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/${folder})
endfunction()

# An exported plug-in goes to other machines, so it is portable wherever it can be.
if(THRUM_PORTABLE OR THRUM_SOURCES)
  set(portable_exports ON)
else()
  set(portable_exports OFF)
endif()
thrum_plugin(lv2 lv2/core/lv2.h thrum/thrum-lv2.so thrum_adapter ${portable_exports})

# Debian's dpf-source has headers for both, which suit any target.
set(dpf /usr/share/dpf)
set(in_dpf PATHS ${dpf}/distrho/src NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
thrum_plugin(vst3 travesty/base.h thrum/thrum-vst3${CMAKE_SHARED_MODULE_SUFFIX} thrum_adapter
             ${portable_exports} ${in_dpf})
thrum_plugin(clap clap/plugin-factory.h thrum/thrum-clap${CMAKE_SHARED_MODULE_SUFFIX} thrum_adapter
             ${portable_exports} ${in_dpf})
if(TARGET thrum_adapter)
  include(plugin/licences.cmake)
endif()

thrum_plugin(pd m_pd.h pd/extra/thrum~/thrum~.pd_linux thrum_c ${THRUM_PORTABLE} PATH_SUFFIXES pd)
if(TARGET thrum_pd)
  configure_file(pd/thrum~-help.pd ${PROJECT_BINARY_DIR}/lib/pd/extra/thrum~/thrum~-help.pd COPYONLY)
endif()
