find_package(meshoptimizer REQUIRED)
pkg_check_modules(SceneCodecs REQUIRED IMPORTED_TARGET draco libturbojpeg libwebp OpenEXR spng)

file(GLOB import_sources CONFIGURE_DEPENDS *.cpp)
target_sources(farframe_scene PRIVATE ${import_sources})
target_link_libraries(farframe_scene PRIVATE
    meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json PkgConfig::SceneCodecs)
