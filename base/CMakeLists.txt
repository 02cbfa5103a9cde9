if(WIN32)
  set(left_out os/posix os/wasi)
elseif(WASI)
  set(left_out os/windows "os/posix/(process|replacement|terminal|thread).cpp")
else()
  set(left_out os/windows os/wasi)
endif()
# libthrum writes nothing. The programs do, on libsndfile even in a portable build.
if(NOT TARGET dep::sndfile)
  list(APPEND left_out "audio/(audio_files|audio_stream|audio_writer|container_edits|ffmpeg|metadata|vorbis).cpp"
       "files/(commit_together|output_folder|protected_files|staged_file).cpp" options.cpp yaml/edit)
endif()

thrum_layer(thrum_base base EXCEPT audio/portable ${left_out})
target_link_libraries(thrum_base PUBLIC dep::fmt
                      PRIVATE dep::yaml dep::json $<TARGET_NAME_IF_EXISTS:dep::sndfile>
                              $<TARGET_NAME_IF_EXISTS:Threads::Threads> ${CMAKE_DL_LIBS})
target_link_options(thrum_base INTERFACE ${THRUM_UTF8_PATHS})
set_source_files_properties(version.cpp
                            PROPERTIES COMPILE_DEFINITIONS THRUM_VERSION="${PROJECT_VERSION}")

if(THRUM_STAND_INS)
  thrum_stand_ins(thrum_portable_audio thrum_base audio/portable/*.cpp)
  target_link_libraries(thrum_portable_audio PRIVATE portable::flac portable::vorbis)
endif()
