# Each test_NAME.py drives the program, and is the test study.NAME.
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/test_(.*)\\.py" "study.\\1" name ${script})
  add_test(NAME ${name} COMMAND /usr/bin/python3 -B ${script} --verbose)
  set_tests_properties(${name} PROPERTIES LABELS study TIMEOUT 900
                       ENVIRONMENT "THRUM_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
