find_package(Boost 1.74 REQUIRED)

thrum_layer(thrum_graph graph)
target_link_libraries(thrum_graph PUBLIC thrum_base PRIVATE Boost::headers thrum_simd)
