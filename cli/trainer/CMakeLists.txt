add_executable(thrum-train main.cpp stop_signals.cpp)
target_link_libraries(thrum-train PRIVATE thrum_cli thrum_torch)
