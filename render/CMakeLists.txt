find_path(BOOST_PFR_HEADERS boost/pfr/core.hpp REQUIRED)
file(GLOB base_sources CONFIGURE_DEPENDS base/*.cpp)
add_library(farframe_base STATIC ${base_sources})
target_link_libraries(farframe_base PUBLIC farframe_options glm::glm)

add_subdirectory(scene)

find_package(Vulkan REQUIRED)
pkg_check_modules(spirv_cross REQUIRED IMPORTED_TARGET spirv-cross-c-shared)

file(GLOB_RECURSE render_sources CONFIGURE_DEPENDS gpu/*.cpp graph/*.cpp settings/*.cpp scene/gpu/*.cpp request/*.cpp
    passes/*.cpp pipelines/*.cpp)
file(GLOB interface_sources CONFIGURE_DEPENDS *.cpp)
add_library(farframe_render STATIC ${render_sources} ${interface_sources})
target_link_libraries(farframe_render PUBLIC farframe_scene farframe_builtin Vulkan::Vulkan
    PRIVATE farframe_rays PkgConfig::spirv_cross spdlog::spdlog)

include(shaders.cmake)
farframe_embed_shaders(farframe_render)
