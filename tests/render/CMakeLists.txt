add_subdirectory(scene)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(render_test_support OBJECT ${support_sources})
target_compile_options(render_test_support PRIVATE -O0)
target_link_libraries(render_test_support PUBLIC farframe_render farframe_import GTest::gtest)

# One program for each group, so that CTest can run them side by side.
file(GLOB sources CONFIGURE_DEPENDS gpu/*.cpp graph/*.cpp settings/*.cpp scene/*.cpp)
farframe_add_test(core_test SOURCES ${sources} LIBRARIES render_test_support farframe_render)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS passes/*.cpp)
farframe_add_test(passes_test SOURCES ${sources} LIBRARIES render_test_support farframe_render)

file(GLOB sources CONFIGURE_DEPENDS pipelines/*.cpp)
farframe_add_test(pipelines_test SOURCES ${sources} LIBRARIES render_test_support farframe_render farframe_gltf_testing)
