# The built-in scenes know glTF, and nothing of the importer or the renderer.
pkg_check_modules(Spng REQUIRED IMPORTED_TARGET spng)
find_package(meshoptimizer REQUIRED)

file(GLOB_RECURSE builder_sources CONFIGURE_DEPENDS city/*.cpp hall/*.cpp kit/*.cpp)
add_library(farframe_builders STATIC ${builder_sources})
target_link_libraries(farframe_builders
    PUBLIC farframe_base
    PRIVATE PkgConfig::Spng meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json)
# Most of the time that these small files take to compile goes into the same few glm templates.
set_target_properties(farframe_builders PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)

# The hall's lightmap takes seconds to bake, so the build does that once and embeds it.
add_executable(bake_hall bake_hall.cpp)
set_target_properties(bake_hall PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(bake_hall PRIVATE farframe_builders farframe_import farframe_rays)
set(hall_lightmap "${FARFRAME_GENERATED_DIR}/render/scene/builtin/hall_lightmap.png.inc")
file(MAKE_DIRECTORY "${FARFRAME_GENERATED_DIR}/render/scene/builtin")
add_custom_command(OUTPUT "${hall_lightmap}" COMMAND bake_hall "${hall_lightmap}" DEPENDS bake_hall
    COMMENT "Baking the hall's lightmap" VERBATIM)

add_library(farframe_builtin STATIC builtin.cpp "${hall_lightmap}")
target_link_libraries(farframe_builtin PUBLIC farframe_builders)
