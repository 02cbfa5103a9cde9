# What every host shares. It knows no audio device, so that a plug-in or a game can link it.
thrum_layer(thrum_runtime runtime EXCEPT devices hosts)
target_link_libraries(thrum_runtime PUBLIC thrum_nodes Threads::Threads ${CMAKE_DL_LIBS})

# The build folder is laid out like an installation, so that what is in it finds the library.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/thrum)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/patches ${PROJECT_BINARY_DIR}/share/thrum/patches SYMBOLIC)

add_subdirectory(hosts)
if(NOT THRUM_PROGRAMS)
  return()
endif()

pkg_check_modules(rtaudio REQUIRED IMPORTED_TARGET rtaudio)
pkg_check_modules(rtmidi REQUIRED IMPORTED_TARGET rtmidi)
thrum_layer(thrum_devices runtime/devices)
target_link_libraries(thrum_devices PUBLIC thrum_runtime PRIVATE PkgConfig::rtaudio PkgConfig::rtmidi)
