find_package(meshoptimizer REQUIRED)
find_package(rapidcheck REQUIRED)
pkg_check_modules(SceneEncoders REQUIRED IMPORTED_TARGET libavif libturbojpeg libwebp OpenEXR spng)

# Builds, damages and checks glTF files. The renderer's tests can link it too.
add_library(farframe_gltf_testing STATIC encoders.cpp gltf_builder.cpp json_mutation.cpp mutation.cpp
    scene_invariants.cpp)
target_compile_options(farframe_gltf_testing PRIVATE -O0)
target_link_libraries(farframe_gltf_testing
    PUBLIC farframe_import
    PRIVATE meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json PkgConfig::SceneEncoders ${DRACO_LIBRARY})

file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
farframe_add_test(import_test SOURCES ${sources}
    LIBRARIES farframe_gltf_testing meshoptimizer::meshoptimizer PkgConfig::SceneEncoders rapidcheck)
target_compile_definitions(import_test PRIVATE DECODE_BLOCKS_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/decode_blocks.py"
    REFERENCE_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/reference")
