# It reads its options with the same objects as `thrum`.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
set(shared "arguments|command|console|exit_status|help|interrupt|machine_text|read_recordings")
set(shared "/(${shared}|train|train_[a-z_]+)\\.cpp\\.o$")
add_executable(thrum-train ${sources} "$<FILTER:$<TARGET_OBJECTS:thrum>,INCLUDE,${shared}>")
target_link_libraries(thrum-train PRIVATE thrum_torch thrum_runtime)
