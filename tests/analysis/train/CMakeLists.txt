file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(train_tests ${sources})
target_link_libraries(train_tests PRIVATE thrum_test_support GTest::gtest_main thrum_torch
                                          dep::json)
target_compile_options(train_tests PRIVATE -Og)
add_dependencies(train_tests thrum thrum-train)
gtest_discover_tests(train_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                     PROPERTIES LABELS train TIMEOUT 600 ENVIRONMENT OMP_WAIT_POLICY=passive)

# What tests/bench/wavegan.py runs. The second leaves LibTorch the system's matrix product.
foreach(target IN ITEMS wavegan_bench wavegan_bench_stock)
  add_executable(${target} bench/wavegan.cpp
                           "$<FILTER:$<TARGET_OBJECTS:train_tests>,INCLUDE,plain_wavegan>")
  target_link_libraries(${target} PRIVATE thrum_test_support thrum_torch)
endforeach()
target_compile_definitions(wavegan_bench_stock PRIVATE THRUM_STOCK_LIBTORCH)
