file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(server_test_support STATIC ${support_sources})
target_compile_options(server_test_support PRIVATE -O0)
target_link_libraries(server_test_support PUBLIC farframe_server)
target_compile_definitions(server_test_support PRIVATE FARFRAME_SERVER_PROGRAM="$<TARGET_FILE:farframe-server>"
    PUBLIC FARFRAME_IMPORTER_PROGRAM="$<TARGET_FILE:farframe-importer>")
add_dependencies(server_test_support farframe-server)

# These need no device.
file(GLOB unit_sources CONFIGURE_DEPENDS scenes/*.cpp session/*.cpp video/*.cpp)
farframe_add_test(server_unit_test SOURCES ${unit_sources} LIBRARIES server_test_support)
add_library(fake_cuda SHARED fake_cuda.cpp)
set_target_properties(fake_cuda PROPERTIES OUTPUT_NAME cuda SOVERSION 1)
target_link_libraries(fake_cuda PRIVATE farframe_options)
target_compile_definitions(server_unit_test PRIVATE FARFRAME_FAKE_CUDA="$<TARGET_FILE:fake_cuda>")
add_dependencies(server_unit_test fake_cuda)

add_library(device_loser MODULE device_loser.cpp)
target_link_libraries(device_loser PRIVATE farframe_options ${CMAKE_DL_LIBS})

add_executable(rogue_importer rogue_importer.cpp)
set_target_properties(rogue_importer PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
target_link_libraries(rogue_importer PRIVATE farframe_assignment farframe_scene)

add_executable(without_confinement without_confinement.cpp)
set_target_properties(without_confinement PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
target_link_libraries(without_confinement PRIVATE farframe_options seccomp)

file(GLOB rpc_sources CONFIGURE_DEPENDS rpc/*.cpp)
farframe_add_test(server_rpc_test SOURCES ${rpc_sources} LIBRARIES server_test_support nlohmann_json::nlohmann_json)
target_compile_definitions(server_rpc_test PRIVATE FARFRAME_DEVICE_LOSER_FOLDER="$<TARGET_FILE_DIR:device_loser>"
    FARFRAME_SOURCE_DIR="${PROJECT_SOURCE_DIR}" FARFRAME_TEST_PROGRAMS="${PROJECT_BINARY_DIR}/tests/bin")
add_dependencies(server_rpc_test device_loser rogue_importer without_confinement)

farframe_add_test(server_self_test SOURCES self_test_test.cpp LIBRARIES server_test_support)
target_compile_definitions(server_self_test PRIVATE
    FARFRAME_DISCRETE_GPU="${PROJECT_BINARY_DIR}/tests/drivers/discrete_gpu.json")
add_dependencies(server_self_test discrete_gpu_driver)

farframe_add_test(server_soak_test SOURCES soak_test.cpp LIBRARIES server_test_support)

add_executable(link_benchmark link_benchmark.cpp)
set_target_properties(link_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
target_link_libraries(link_benchmark PRIVATE server_test_support)

# Most of the time that these take to compile goes into the same generated headers.
set_target_properties(server_test_support server_unit_test server_rpc_test PROPERTIES UNITY_BUILD ON)
