add_dependencies(tests farframe farframe-server)

# farframe_add_script_test(<name> <arguments of run.py>): Python tests that share one validating server.
function(farframe_add_script_test name)
    add_test(NAME ${name} COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/run.py" ${ARGN})
    farframe_set_test_environment(${name})
endfunction()

farframe_add_script_test(command_line_test "${CMAKE_CURRENT_SOURCE_DIR}" "*_test.py")
farframe_add_script_test(python_package_test "${PROJECT_SOURCE_DIR}/tests/client/python" "*_test.py")
farframe_add_script_test(conformance_test "${CMAKE_CURRENT_SOURCE_DIR}" conformance.py)
