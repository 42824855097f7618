find_package(meshoptimizer REQUIRED)
pkg_check_modules(SceneCodecs REQUIRED IMPORTED_TARGET assimp libavif libturbojpeg libwebp libzstd OpenEXR spng stb)
find_library(DRACO_LIBRARY draco REQUIRED) # Debian 13's draco.pc has relative paths

file(GLOB_RECURSE import_sources CONFIGURE_DEPENDS *.cpp)
# These parse nothing, and the renderer reads a prepared scene's texels with them.
set(texel_sources block_compression.cpp bptc.cpp mips.cpp)
list(TRANSFORM texel_sources PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
target_sources(farframe_scene PRIVATE ${texel_sources})
list(REMOVE_ITEM import_sources ${texel_sources})

add_library(farframe_import STATIC ${import_sources})
target_link_libraries(farframe_import
    PUBLIC farframe_scene
    PRIVATE meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json PkgConfig::SceneCodecs ${DRACO_LIBRARY})
