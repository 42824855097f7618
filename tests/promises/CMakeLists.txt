add_test(NAME promises_test COMMAND "${CMAKE_COMMAND}" -E env "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/e2e"
         /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/promises_test.py" -v)
farframe_set_test_environment(promises_test)
