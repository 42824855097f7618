# Ray tracing on the host, for what is worked out ahead of the frames.
find_package(embree 3 REQUIRED)

file(GLOB rays_sources CONFIGURE_DEPENDS *.cpp)
add_library(farframe_rays STATIC ${rays_sources})
target_link_libraries(farframe_rays PUBLIC farframe_scene PRIVATE embree)
