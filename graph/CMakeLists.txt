thrum_layer(thrum_graph graph)
target_link_libraries(thrum_graph PUBLIC thrum_base PRIVATE dep::boost thrum_simd)
