find_package(PkgConfig REQUIRED)
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

thrum_layer(thrum_test_support tests/support)
target_link_libraries(thrum_test_support PUBLIC thrum_runtime GTest::gmock GTest::gtest
                                                ${CMAKE_DL_LIBS})
set_source_files_properties(
  support/files.cpp PROPERTIES COMPILE_DEFINITIONS THRUM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set_source_files_properties(
  support/command.cpp PROPERTIES COMPILE_DEFINITIONS THRUM_PROGRAM="$<TARGET_FILE:thrum>")

# thrum_tests(FOLDER LIBRARY...) builds the *.cpp files under tests/FOLDER as FOLDER_tests, but for
# the subfolders that build themselves. Test code is barely optimised, which halves its build time;
# what it tests is optimised as shipped.
function(thrum_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/tests/(runtime/hosts|analysis/train)/")
  add_executable(${folder}_tests ${sources})
  target_include_directories(${folder}_tests PRIVATE ${folder})
  target_compile_options(${folder}_tests PRIVATE -Og)
  list(LENGTH sources count)
  if(count GREATER 4)
    thrum_precompile(${folder}_tests <gmock/gmock.h>)
  endif()
  target_link_libraries(${folder}_tests PRIVATE thrum_test_support GTest::gtest_main ${ARGN})
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       NO_PRETTY_VALUES PROPERTIES LABELS ${folder} TIMEOUT 600)
endfunction()

# thrum_python_tests(FOLDER LABEL TIMEOUT) makes each FOLDER/test_NAME.py the test LABEL.NAME.
function(thrum_python_tests folder label timeout)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE ".*/test_(.*)\\.py" "${label}.\\1" name ${script})
    add_test(NAME ${name} COMMAND /usr/bin/python3 -B ${script} --verbose)
    set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT ${timeout}
                         ENVIRONMENT "THRUM_BUILD=${PROJECT_BINARY_DIR}")
  endforeach()
endfunction()

thrum_tests(base)
thrum_tests(graph rapidcheck)
thrum_tests(nodes rapidcheck)
thrum_tests(analysis thrum_analysis)
thrum_tests(runtime thrum_devices)
thrum_tests(cli thrum_analysis)
thrum_tests(fuzz thrum_analysis)
add_subdirectory(runtime/hosts)
thrum_python_tests(analysis/study study 900)
thrum_python_tests(cli cli 900)
thrum_python_tests(frozen frozen 900)

# The stand-ins that are linked in here take the place of the libraries' own files.
add_executable(portable_tests cross/stand_ins_test.cpp nodes/dsp/conv_net_test.cpp)
target_compile_options(portable_tests PRIVATE -Og)
target_link_libraries(portable_tests PRIVATE thrum_portable_audio thrum_portable_dsp
                      thrum_test_support dep::sndfile dep::soxr GTest::gtest_main)
gtest_discover_tests(portable_tests TEST_PREFIX portable. DISCOVERY_MODE PRE_TEST
                     DISCOVERY_TIMEOUT 60 PROPERTIES LABELS portable TIMEOUT 600)
add_executable(conformance_portable cross/conformance.cpp)
target_sources(conformance_portable PRIVATE $<TARGET_OBJECTS:thrum_c>)
target_include_directories(conformance_portable PRIVATE ${PROJECT_BINARY_DIR}/include/public)
target_link_libraries(conformance_portable PRIVATE thrum_portable)
add_test(NAME portable.conformance
         COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/cross/conformance.py
                 $<TARGET_FILE:conformance> $<TARGET_FILE:conformance_portable>)
if(THRUM_SOURCES)
  add_test(NAME portable.lv2
           COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/cross/check_library.py
                   $<TARGET_FILE:thrum_lv2>)
endif()

thrum_tests(library dep::ebur128)

# These run the program, through support/command.h.
foreach(target IN ITEMS analysis_tests runtime_tests cli_tests)
  add_dependencies(${target} thrum)
endforeach()

if(THRUM_TRAIN)
  add_subdirectory(analysis/train)
endif()

if(THRUM_EDITOR)
  add_subdirectory(editor)
endif()
