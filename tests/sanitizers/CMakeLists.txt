# For `./dev sanitize`. Each kind has a target, a folder of programs and a label in CTest's configuration `sanitize`.
set(sanitizers.address address,undefined)
set(sanitizers.thread thread)

# <target>_<kind>: the sources of an ordinary target, compiled again.
function(instrument target kind)
    get_target_property(folder ${target} SOURCE_DIR)
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources EXCLUDE REGEX "/generated/|confinement")
    list(TRANSFORM sources PREPEND "${folder}/" REGEX "^[^/]")
    set(copy ${target}_${kind})
    add_library(${copy} OBJECT ${sources})
    set_target_properties(${copy} PROPERTIES UNITY_BUILD ON EXPORT_COMPILE_COMMANDS OFF)
    # With that macro, protobuf's maps would be laid out differently from those in the rest of the program.
    target_compile_options(${copy} PRIVATE -Og -g1 -fsanitize=${sanitizers.${kind}} -fno-sanitize-recover=all
                           -U__SANITIZE_THREAD__ $<FILTER:$<TARGET_PROPERTY:${target},COMPILE_OPTIONS>,INCLUDE,^-[DW]>)
    target_include_directories(${copy} SYSTEM PRIVATE $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
    target_compile_definitions(${copy} PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
    add_dependencies(${copy} ${target})
endfunction()

# Links INSTRUMENTED copies of targets with the ordinary objects of the programs MAIN, and with other LIBRARIES.
function(add_sanitized_program name kind)
    cmake_parse_arguments(PARSE_ARGV 2 ARG "" "" "MAIN;INSTRUMENTED;LIBRARIES")
    set(program ${name}_under_${kind})
    add_executable(${program} $<TARGET_OBJECTS:sanitizer_options>)
    set_target_properties(${program} PROPERTIES OUTPUT_NAME ${name} ENABLE_EXPORTS ON
                          RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/${kind}")
    target_link_options(${program} PRIVATE -fsanitize=${sanitizers.${kind}})
    foreach(library IN LISTS ARG_INSTRUMENTED)
        if(NOT TARGET ${library}_${kind})
            instrument(${library} ${kind})
        endif()
        target_sources(${program} PRIVATE $<TARGET_OBJECTS:${library}_${kind}>)
    endforeach()
    # These are linked last, so that the instrumented copy of a template is the one that stays.
    foreach(main IN LISTS ARG_MAIN)
        target_link_libraries(${program} PRIVATE $<TARGET_OBJECTS:${main}>)
        add_dependencies(${program} ${main})
    endforeach()
    list(FILTER ARG_INSTRUMENTED INCLUDE REGEX "^farframe_") # the libraries, for what they link
    target_link_libraries(${program} PRIVATE ${ARG_INSTRUMENTED} ${ARG_LIBRARIES})
    add_dependencies(sanitized_${kind} ${program})
endfunction()

function(add_sanitized_test name kind)
    set(test ${name}_under_${kind})
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${kind}")
    add_test(NAME ${test} CONFIGURATIONS sanitize COMMAND ${ARGN})
    set_tests_properties(${test} PROPERTIES LABELS ${kind} TIMEOUT 3600 ENVIRONMENT
        "FARFRAME_SHARED=${PROJECT_SOURCE_DIR}/../shared;FARFRAME_BIN=${folder}")
endfunction()

add_library(sanitizer_options OBJECT options.cpp)
target_link_libraries(sanitizer_options PRIVATE farframe_options)
target_compile_definitions(sanitizer_options PRIVATE FARFRAME_REPORTS="${CMAKE_CURRENT_BINARY_DIR}/reports")
add_library(unconfined OBJECT unconfined.cpp)
target_link_libraries(unconfined PRIVATE farframe_base)
add_library(grpc_locks OBJECT grpc_locks.cpp)
target_link_libraries(grpc_locks PRIVATE farframe_proto)
set(locks.thread grpc_locks)

set(renderer farframe_render farframe_rays farframe_scene farframe_base)
set(gtest GTest::gmock GTest::gtest_main)
set(run_script /usr/bin/python3 -B "${PROJECT_SOURCE_DIR}/tests/e2e/run.py")
foreach(kind address thread)
    add_custom_target(sanitized_${kind})
    add_sanitized_program(render_test ${kind} MAIN core_test passes_test pipelines_test
        INSTRUMENTED ${renderer} farframe_import LIBRARIES render_test_support farframe_gltf_testing ${gtest})
    add_sanitized_program(server_test ${kind} MAIN server_unit_test server_rpc_test ${locks.${kind}}
        INSTRUMENTED farframe_server farframe_import_channel ${renderer} LIBRARIES server_test_support ${gtest})
    add_sanitized_program(farframe-server ${kind} MAIN farframe-server ${locks.${kind}}
        INSTRUMENTED farframe_server farframe_import_channel ${renderer})
    add_sanitized_program(farframe-importer ${kind} MAIN farframe-importer unconfined LIBRARIES farframe_builtin
        INSTRUMENTED farframe_assignment farframe_import_channel farframe_import farframe_scene farframe_base)
    add_sanitized_program(farframe ${kind} MAIN ${locks.${kind}}
        INSTRUMENTED farframe farframe_commands farframe_gateway farframe_drake farframe_client)

    # In one process, ThreadSanitizer's records of all these tests take over 15 GB.
    foreach(shard RANGE 7)
        add_sanitized_test(render_${shard} ${kind} "${CMAKE_COMMAND}" -E env GTEST_TOTAL_SHARDS=8 GTEST_SHARD_INDEX=${shard}
                           $<TARGET_FILE:render_test_under_${kind}> --gtest_brief=1)
    endforeach()
    # Program's tests start the ordinary server.
    add_sanitized_test(server ${kind} server_test_under_${kind} --gtest_brief=1 --gtest_filter=-Program.*)
    add_sanitized_test(gateway ${kind} ${run_script} "${PROJECT_SOURCE_DIR}/tests/client/gateway")
    foreach(topic drake dump formats)
        add_sanitized_test(${topic} ${kind} ${run_script} "${PROJECT_SOURCE_DIR}/tests/e2e" ${topic}_test.py)
    endforeach()
endforeach()
# Asio has fences, which ThreadSanitizer does not follow.
target_compile_options(farframe_gateway_thread PRIVATE -Wno-tsan)
