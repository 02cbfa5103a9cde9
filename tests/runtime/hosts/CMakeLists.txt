# Each test_NAME.py drives real hosts and tools, and is the test hosts.NAME.
enable_language(C)
pkg_check_modules(lilv REQUIRED IMPORTED_TARGET lilv-0)
pkg_check_modules(kissfft REQUIRED IMPORTED_TARGET kissfft-float)

# hosts_tests(NAME SOURCES file... LIBRARIES library...)
function(hosts_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name}_tests ${arg_SOURCES})
  target_compile_options(${name}_tests PRIVATE -Og)
  target_link_libraries(${name}_tests PRIVATE ${arg_LIBRARIES} thrum_test_support GTest::gtest_main)
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
                       DISCOVERY_TIMEOUT 60 PROPERTIES LABELS hosts TIMEOUT 600)
endfunction()

file(GLOB api_sources CONFIGURE_DEPENDS api/*.cpp)
hosts_tests(api SOURCES ${api_sources} LIBRARIES Thrum::thrum)
# The FFT that is compiled in here takes the place of the library's.
hosts_tests(kissfft LIBRARIES PkgConfig::kissfft
            SOURCES fft_test.cpp ${PROJECT_SOURCE_DIR}/nodes/dsp/core/kissfft/fft.cpp)
hosts_tests(jalv SOURCES jalv_test.cpp)
add_dependencies(jalv_tests thrum thrum_lv2)

foreach(program IN ITEMS programs/play programs/threads ../../bench/instances ../../bench/triggers
                         ../../bench/scene ../../../examples/game_loop)
  cmake_path(GET program FILENAME name)
  add_executable(host_${name} ${program}.c)
  target_link_libraries(host_${name} PRIVATE Thrum::thrum Threads::Threads m)
endforeach()
add_executable(host_example_file programs/example_file.cpp)
target_link_libraries(host_example_file PRIVATE thrum_test_support)
add_executable(host_fftw programs/fftw_host.c)
target_link_libraries(host_fftw PRIVATE fftw3f_omp fftw3f Thrum::thrum Threads::Threads)
add_executable(host_lv2 programs/lv2.c)
target_link_libraries(host_lv2 PRIVATE PkgConfig::lilv)
add_subdirectory(plugin_host)

thrum_python_tests(. hosts 1800)
# It compiles the whole library, so it starts first and the others run beside it.
set_tests_properties(hosts.fetch_content PROPERTIES COST 1000)
