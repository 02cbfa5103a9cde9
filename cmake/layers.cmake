# thrum_layer(TARGET FOLDER [FLAT] [EXCEPT subfolder-or-file...])
#
# A static library of the sources in FOLDER (with FLAT, not those in its subfolders). Its include
# path holds a link to FOLDER and nothing else, so a file can include only its own layer and the
# layers that it links.
function(thrum_layer target folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "FLAT" "" "EXCEPT")
  set(source ${PROJECT_SOURCE_DIR}/${folder})
  if(arg_FLAT)
    file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${source} ${source}/*.cpp)
  else()
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${source} ${source}/*.cpp)
  endif()
  foreach(excepted IN LISTS arg_EXCEPT)
    list(FILTER sources EXCLUDE REGEX "^${excepted}(/|$)")
  endforeach()
  list(TRANSFORM sources PREPEND ${source}/)

  set(view ${PROJECT_BINARY_DIR}/include/${target})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${view}/${parent})
  file(CREATE_LINK ${source} ${view}/${folder} SYMBOLIC)

  add_library(${target} STATIC ${sources})
  target_include_directories(${target} PUBLIC ${view})
endfunction()

# Highway, compiled for AVX-512, AVX2, SSE4 and plain code on x86; the best is picked at run time.
find_package(PkgConfig REQUIRED)
pkg_check_modules(hwy REQUIRED IMPORTED_TARGET libhwy)
add_library(thrum_simd INTERFACE)
target_link_libraries(thrum_simd INTERFACE PkgConfig::hwy)
target_compile_definitions(thrum_simd INTERFACE "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL)")

# thrum_precompile(TARGET [HEADER...]) parses the common standard headers, and any others given,
# once for the whole target. That saves a quarter of its build time. A source that is compiled with
# other options than its target must set SKIP_PRECOMPILE_HEADERS.
function(thrum_precompile target)
  file(STRINGS ${PROJECT_SOURCE_DIR}/cmake/common_headers.h headers REGEX "^#include")
  list(TRANSFORM headers REPLACE "^#include " "")
  target_precompile_headers(${target} PRIVATE ${headers} ${ARGN})
endfunction()
