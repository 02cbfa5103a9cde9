# What `thrum` and `thrum-train` share: the framework, and the options of the trainers.
thrum_layer(thrum_cli cli EXCEPT main.cpp fit play render tools trainer)
target_link_libraries(thrum_cli PUBLIC thrum_analysis PRIVATE dep::cli11)

file(GLOB sources CONFIGURE_DEPENDS main.cpp fit/*.cpp play/*.cpp render/*.cpp tools/*.cpp)
add_executable(thrum ${sources})
target_link_libraries(thrum PRIVATE thrum_cli thrum_devices dep::json)

# Commands only call the layers below, so their build time matters more than their speed.
target_compile_options(thrum_cli PRIVATE ${THRUM_O0})
target_compile_options(thrum PRIVATE ${THRUM_O0})
thrum_precompile(thrum)
