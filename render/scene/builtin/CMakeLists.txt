# The built-in scenes know glTF, and nothing of the importer or the renderer.
pkg_check_modules(Spng REQUIRED IMPORTED_TARGET spng)
find_package(meshoptimizer REQUIRED)

file(GLOB_RECURSE builtin_sources CONFIGURE_DEPENDS *.cpp)
add_library(farframe_builtin STATIC ${builtin_sources})
target_link_libraries(farframe_builtin
    PUBLIC farframe_base
    PRIVATE PkgConfig::Spng meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json)
# Most of the time that these small files take to compile goes into the same few glm templates.
set_target_properties(farframe_builtin PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)

target_link_libraries(farframe_scene PUBLIC farframe_builtin)
