find_package(Qt6 REQUIRED COMPONENTS Test)

file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(editor_tests ${sources})
target_link_libraries(editor_tests PRIVATE thrum_test_support thrum_widgets Qt6::Test dep::ebur128
                                           GTest::gtest_main)
add_dependencies(editor_tests thrum-editor)
if(THRUM_TRAIN)
  add_dependencies(editor_tests thrum-train)
endif()
gtest_discover_tests(editor_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                     PROPERTIES LABELS editor TIMEOUT 600)

# What tests/bench/editor.py runs.
add_executable(editor_bench bench.cpp)
target_link_libraries(editor_bench PRIVATE thrum_test_support thrum_widgets)

foreach(target IN ITEMS editor_tests editor_bench)
  target_compile_options(${target} PRIVATE -O0)
endforeach()
