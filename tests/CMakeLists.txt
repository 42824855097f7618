find_package(GTest REQUIRED)

add_custom_target(tests)

# farframe_add_test(<name> SOURCES <files> LIBRARIES <targets>): one GoogleTest program, run as one CTest test.
function(farframe_add_test name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "SOURCES;LIBRARIES")
    add_executable(${name} ${ARG_SOURCES})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
    # GoogleTest's macros are slow to optimise, and the time that matters is spent in the libraries.
    target_compile_options(${name} PRIVATE -O0)
    target_link_libraries(${name} PRIVATE farframe_options ${ARG_LIBRARIES} GTest::gmock GTest::gtest_main)
    add_dependencies(tests ${name})
    add_test(NAME ${name} COMMAND ${name})
    farframe_set_test_environment(${name})
endfunction()

function(farframe_set_test_environment name)
    set_tests_properties(${name} PROPERTIES TIMEOUT 1200 ENVIRONMENT
        "FARFRAME_VALIDATION=1;FARFRAME_SHARED=${PROJECT_SOURCE_DIR}/../shared;FARFRAME_BIN=${PROJECT_BINARY_DIR}/bin")
endfunction()

add_subdirectory(render)
add_subdirectory(drivers)
add_subdirectory(server)
add_subdirectory(client)
add_subdirectory(deploy)
add_subdirectory(e2e)
add_subdirectory(bench)
add_subdirectory(fuzz)
add_subdirectory(sanitizers)
add_subdirectory(promises)

# The tests of our own tools.
foreach(folder IN ITEMS lint systems)
    add_test(NAME ${folder}_test COMMAND /usr/bin/python3 -B -m unittest discover -v -p *_test.py
             WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
endforeach()
