# Ray tracing on the host, for what is worked out ahead of the frames.
find_package(embree REQUIRED)

file(GLOB rays_sources CONFIGURE_DEPENDS *.cpp)
add_library(farframe_rays STATIC ${rays_sources})
target_link_libraries(farframe_rays PUBLIC farframe_scene PRIVATE embree)
target_compile_definitions(farframe_rays PRIVATE FARFRAME_EMBREE=${embree_VERSION_MAJOR})
