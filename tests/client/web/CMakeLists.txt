add_test(NAME web_test COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run.sh" web_test.ts)
farframe_set_test_environment(web_test)
