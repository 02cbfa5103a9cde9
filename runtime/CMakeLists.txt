# What every host shares. It knows no audio device, so that a plug-in or a game can link it.
thrum_layer(thrum_runtime runtime EXCEPT cli live hosts)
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
thrum_layer(thrum_live runtime/live)
target_link_libraries(thrum_live PUBLIC thrum_runtime PRIVATE PkgConfig::rtaudio PkgConfig::rtmidi)

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/runtime/cli/trainer/")
add_executable(thrum ${cli_sources})
target_link_libraries(thrum PRIVATE thrum_runtime thrum_live
                                    thrum_analysis CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(cli/main.cpp cli/render_batch.cpp
                            PROPERTIES COMPILE_DEFINITIONS THRUM_VERSION="${PROJECT_VERSION}")
# Commands only call the layers below, so their build time matters more than their speed.
target_compile_options(thrum PRIVATE -O1)
set_source_files_properties(cli/arguments.cpp cli/node_json.cpp
                            PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
thrum_precompile(thrum)
