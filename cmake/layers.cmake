# thrum_layer(TARGET FOLDER [FLAT] [EXCEPT subfolder-or-file...])
#
# A static library of the sources in FOLDER (with FLAT, not those in its subfolders). Its include
# path holds a link to FOLDER and nothing else, so a file can include only its own layer and the
# layers that it links. Windows may refuse links, and there the path holds the whole project.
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

  if(CMAKE_HOST_WIN32)
    set(view ${PROJECT_SOURCE_DIR})
  else()
    set(view ${PROJECT_BINARY_DIR}/include/${target})
    cmake_path(GET folder PARENT_PATH parent)
    file(MAKE_DIRECTORY ${view}/${parent})
    file(CREATE_LINK ${source} ${view}/${folder} SYMBOLIC)
  endif()

  add_library(${target} STATIC ${sources})
  target_include_directories(${target} PUBLIC ${view})
endfunction()

# Highway, compiled for AVX-512, AVX2, SSE4 and plain code on x86; the best is picked at run time.
add_library(thrum_simd INTERFACE)
target_link_libraries(thrum_simd INTERFACE dep::hwy)
set(disabled "HWY_SSSE3|HWY_AVX3_DL")
if(MINGW)
  string(APPEND disabled "|HWY_AVX3") # GCC cannot unwind its extra registers on Windows
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64|ARM64)$")
  set(disabled "HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128") # the kernels need vectors of known size
endif()
target_compile_definitions(thrum_simd INTERFACE "HWY_DISABLED_TARGETS=(${disabled})")

# The sources that the portable libthrum has stand-ins for.
set(THRUM_REPLACED
    "audio/audio_stream|core/fft|neural/conv_net|resampling/resample|resampling/stream_resampler")

# thrum_stand_ins(TARGET LAYER GLOB...) compiles what takes the place of LAYER's libraries in the
# portable libthrum. The layer itself is compiled alike for both, so one build can hold the two.
function(thrum_stand_ins target layer)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${target} OBJECT EXCLUDE_FROM_ALL ${sources})
  target_include_directories(${target} PRIVATE
                             $<TARGET_PROPERTY:${layer},INTERFACE_INCLUDE_DIRECTORIES>)
  target_compile_definitions(${target} PRIVATE
                             $<TARGET_PROPERTY:${layer},INTERFACE_COMPILE_DEFINITIONS>)
endfunction()

# thrum_precompile(TARGET [HEADER...]) parses the common standard headers, and any others given,
# once for the whole target. That saves a quarter of its build time. A source that is compiled with
# other options than its target must set SKIP_PRECOMPILE_HEADERS.
function(thrum_precompile target)
  file(STRINGS ${PROJECT_SOURCE_DIR}/cmake/common_headers.h headers REGEX "^#include")
  list(TRANSFORM headers REPLACE "^#include " "")
  target_precompile_headers(${target} PRIVATE ${headers} ${ARGN})
endfunction()
