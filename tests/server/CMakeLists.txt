file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(server_test_support STATIC ${support_sources})
target_compile_options(server_test_support PRIVATE -O0)
target_link_libraries(server_test_support PUBLIC farframe_server)

# These need no device.
file(GLOB unit_sources CONFIGURE_DEPENDS scenes/*.cpp session/*.cpp video/*.cpp)
farframe_add_test(server_unit_test SOURCES ${unit_sources} LIBRARIES server_test_support)

file(GLOB rpc_sources CONFIGURE_DEPENDS rpc/*.cpp)
farframe_add_test(server_rpc_test SOURCES ${rpc_sources} LIBRARIES server_test_support nlohmann_json::nlohmann_json)
target_compile_definitions(server_rpc_test PRIVATE FARFRAME_SERVER_PROGRAM="$<TARGET_FILE:farframe-server>")
add_dependencies(server_rpc_test farframe-server)

add_executable(link_benchmark link_benchmark.cpp)
set_target_properties(link_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
target_link_libraries(link_benchmark PRIVATE server_test_support)
