# What every host shares. It knows no audio device, so that a plug-in or a game can link it.
if(THRUM_PORTABLE AND NOT THRUM_PROGRAMS)
  set(for_programs export live/live_engine.cpp "offline/(batch|render_file|seamless_loop|sweep|take_table).cpp")
endif()
thrum_layer(thrum_runtime runtime EXCEPT devices hosts ${for_programs})
target_link_libraries(thrum_runtime PUBLIC thrum_nodes $<TARGET_NAME_IF_EXISTS:Threads::Threads>
                      ${CMAKE_DL_LIBS} PRIVATE dep::boost)

# The build folder is laid out like an installation, so that what is in it finds the library.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/thrum)
if(CMAKE_HOST_WIN32)
  file(COPY ${PROJECT_SOURCE_DIR}/patches DESTINATION ${PROJECT_BINARY_DIR}/share/thrum)
else()
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/patches ${PROJECT_BINARY_DIR}/share/thrum/patches SYMBOLIC)
endif()

add_subdirectory(hosts)
if(NOT THRUM_PROGRAMS)
  return()
endif()

thrum_layer(thrum_devices runtime/devices)
target_link_libraries(thrum_devices PUBLIC thrum_runtime PRIVATE dep::rtaudio dep::rtmidi)
