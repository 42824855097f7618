add_test(NAME gateway_test COMMAND /usr/bin/python3 -B "${PROJECT_SOURCE_DIR}/tests/e2e/run.py"
                                   "${CMAKE_CURRENT_SOURCE_DIR}" "*_test.py")
farframe_set_test_environment(gateway_test)
