# For fuzz.sh. It builds the first in the ordinary way, and the second with Clang's instrumentation.
add_executable(write_seeds write_seeds.cpp)
target_compile_options(write_seeds PRIVATE -O0)
target_link_libraries(write_seeds PRIVATE farframe_gltf_testing)
target_compile_definitions(write_seeds PRIVATE
    FARFRAME_REFERENCE_FILES="${PROJECT_SOURCE_DIR}/tests/render/scene/import/reference")

add_executable(fuzz_parsers parsers.cpp mutator.cpp ../render/scene/import/json_mutation.cpp)
target_link_libraries(fuzz_parsers PRIVATE farframe_import nlohmann_json::nlohmann_json -fsanitize=fuzzer)

set_target_properties(write_seeds fuzz_parsers PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
