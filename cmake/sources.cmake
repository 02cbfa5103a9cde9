# Builds libraries from the source packages that scripts/common.sh unpacks in THRUM_SOURCES. Their
# own build systems are not used: most do not know WASI, and probing takes longer than compiling.
enable_language(C)
set(from ${THRUM_SOURCES})
set(generated ${PROJECT_BINARY_DIR}/sources)

# thrum_source(NAME [SHARED] FILES glob... [EXCEPT regex] [PUBLIC folder...] [PRIVATE folder...]
#              [DEFINE definition...] [LINK library...]) adds the target thrum_source_NAME.
function(thrum_source name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "SHARED" "EXCEPT" "FILES;PUBLIC;PRIVATE;DEFINE;LINK")
  foreach(paths IN ITEMS arg_FILES arg_PUBLIC arg_PRIVATE)
    list(TRANSFORM ${paths} PREPEND ${from}/)
  endforeach()
  file(GLOB files ${arg_FILES})
  if(NOT files)
    message(FATAL_ERROR "THRUM_SOURCES lacks ${arg_FILES}")
  elseif(arg_EXCEPT)
    list(FILTER files EXCLUDE REGEX "/(${arg_EXCEPT})\\.c(pp)?$")
  endif()
  set(target thrum_source_${name})
  if(arg_SHARED)
    add_library(${target} SHARED EXCLUDE_FROM_ALL ${files})
  else()
    add_library(${target} STATIC EXCLUDE_FROM_ALL ${files})
  endif()
  # Thrum's warnings are not theirs to meet.
  set_target_properties(${target} PROPERTIES COMPILE_OPTIONS "-w;-ffunction-sections;-fdata-sections"
                        C_VISIBILITY_PRESET hidden EXPORT_COMPILE_COMMANDS OFF)
  target_include_directories(${target} SYSTEM PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  target_compile_definitions(${target} PRIVATE ${arg_DEFINE})
  target_link_libraries(${target} PUBLIC ${arg_LINK})
endfunction()

thrum_source(fmt FILES fmtlib/src/format.cc PUBLIC fmtlib/include)
thrum_source(hwy FILES highway/hwy/targets.cc highway/hwy/per_target.cc PUBLIC highway)
thrum_source(kissfft FILES kissfft/kiss_fft.c kissfft/kiss_fftr.c PUBLIC kissfft)
# Thrum takes only the parser's events.
thrum_source(yaml FILES yaml-cpp/src/*.cpp PUBLIC yaml-cpp/include
             EXCEPT "binary|convert|emit.*|memory|node.*|ostream_wrapper|parse")
target_compile_definitions(thrum_source_yaml PUBLIC YAML_CPP_STATIC_DEFINE)
set_target_properties(thrum_source_yaml PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

block()
  foreach(header IN ITEMS INTTYPES STDINT SYS_TYPES)
    set(INCLUDE_${header}_H 1)
  endforeach()
  foreach(bits IN ITEMS 16 32 64)
    set(SIZE${bits} int${bits}_t)
    set(USIZE${bits} uint${bits}_t)
  endforeach()
  configure_file(${from}/libogg/include/ogg/config_types.h.in ${generated}/ogg/config_types.h)
endblock()
thrum_source(vorbis FILES libogg/src/*.c libvorbis/lib/*.c EXCEPT "barkmel|psytune|tone"
             PUBLIC libogg/include libvorbis/include PRIVATE libvorbis/lib)
target_include_directories(thrum_source_vorbis SYSTEM PUBLIC ${generated})

set(flac_files flac/src/libFLAC/*.c)
if(WIN32)
  list(APPEND flac_files flac/src/share/win_utf8_io/win_utf8_io.c)
endif()
thrum_source(flac FILES ${flac_files} EXCEPT "ogg_.*|.*_intrin_.*|metadata_iterators"
             PUBLIC flac/include PRIVATE flac/src/libFLAC/include
             DEFINE FLAC__HAS_OGG=0 FLAC__NO_ASM HAVE_FSEEKO HAVE_LROUND HAVE_STDINT_H
                    HAVE_INTTYPES_H PACKAGE_VERSION="")
target_compile_definitions(thrum_source_flac PUBLIC FLAC__NO_DLL)

if(CMAKE_CROSSCOMPILING)
  # Links to the few header-only libraries; the host's own include folder would not do.
  foreach(name IN ITEMS boost cli11 eigen3 json)
    add_library(thrum_source_${name} INTERFACE)
    target_include_directories(thrum_source_${name} SYSTEM INTERFACE ${from}/include)
  endforeach()
endif()

if(NOT (WIN32 AND THRUM_PROGRAMS))
  return()
endif()

# What thrum.exe needs beside those.
thrum_source(ebur128 FILES libebur128/ebur128/ebur128.c PUBLIC libebur128/ebur128
             PRIVATE libebur128/ebur128/queue)
thrum_source(rtaudio FILES rtaudio/RtAudio.cpp PUBLIC rtaudio DEFINE __WINDOWS_WASAPI__
             LINK ksuser mfplat mfuuid ole32 winmm wmcodecdspuuid)
thrum_source(rtmidi FILES rtmidi/RtMidi.cpp PUBLIC rtmidi DEFINE __WINDOWS_MM__ LINK winmm)

# libsndfile is under the LGPL, so it is a DLL that users can replace. It takes FLAC and Vorbis only
# together with Opus.
thrum_source(opus FILES opus/src/*.c opus/celt/*.c opus/silk/*.c opus/silk/float/*.c
             EXCEPT ".*_demo|opus_compare" PUBLIC opus/include
             PRIVATE opus/celt opus/silk opus/silk/float
             DEFINE OPUS_BUILD OPUS_EXPORT= VAR_ARRAYS HAVE_LRINTF)
file(COPY ${from}/opus/include/ DESTINATION ${generated}/sndfile/opus)
block()
  foreach(feature IN ITEMS COMPILER_IS_GCC CPU_IS_LITTLE_ENDIAN OS_IS_WIN32 USE_WINDOWS_API)
    set(${feature} 1)
  endforeach()
  foreach(feature IN ITEMS EXTERNAL_XIPH_LIBS GETTIMEOFDAY GMTIME INTTYPES_H IO_H LRINT LRINTF
                           SSIZE_T STDBOOL_H STDINT_H SYS_TIME_H SYS_TYPES_H UNISTD_H)
    set(HAVE_${feature} 1)
  endforeach()
  set(PACKAGE_NAME libsndfile)
  configure_file(${from}/libsndfile/src/config.h.cmake ${generated}/sndfile/config.h)
endblock()
thrum_source(sndfile SHARED FILES libsndfile/src/*.c libsndfile/src/*/*.c EXCEPT "test_.*|.*_test|new"
             PUBLIC libsndfile/include PRIVATE libsndfile/src)
target_include_directories(thrum_source_sndfile PRIVATE ${generated}/sndfile)
target_link_libraries(thrum_source_sndfile
                      PRIVATE thrum_source_flac thrum_source_opus thrum_source_vorbis)
set_target_properties(thrum_source_sndfile PROPERTIES OUTPUT_NAME sndfile PREFIX "")
