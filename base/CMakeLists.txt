find_package(nlohmann_json REQUIRED)
find_package(yaml-cpp REQUIRED)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)

thrum_layer(thrum_base base EXCEPT os/windows os/wasi)
target_link_libraries(thrum_base PUBLIC fmt::fmt
                      PRIVATE yaml-cpp nlohmann_json::nlohmann_json PkgConfig::sndfile Threads::Threads ${CMAKE_DL_LIBS})
set_source_files_properties(version.cpp
                            PROPERTIES COMPILE_DEFINITIONS THRUM_VERSION="${PROJECT_VERSION}")
