farframe_add_test(proxy_test SOURCES proxy_test.cpp name_server.cpp LIBRARIES server_test_support farframe_client)
target_compile_definitions(proxy_test PRIVATE
    FARFRAME_PROXY_CONFIG="${PROJECT_SOURCE_DIR}/deploy/kubernetes/haproxy.cfg")

add_test(NAME packages_test COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/packages_test.py" -v)
add_test(NAME manifests_test COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/manifests_test.sh" "${CMAKE_CURRENT_BINARY_DIR}")
farframe_set_test_environment(packages_test)
farframe_set_test_environment(manifests_test)
add_dependencies(tests farframe farframe-server farframe-viewer)
