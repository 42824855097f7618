add_subdirectory(scene)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(render_test_support OBJECT ${support_sources})
target_link_libraries(render_test_support PUBLIC farframe_render GTest::gtest)

# One program for each group, so that CTest can run them side by side.
foreach(group graph passes pipelines)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${group}/*.cpp)
    if(sources)
        farframe_add_test(${group}_test SOURCES ${sources} LIBRARIES render_test_support farframe_render)
    endif()
endforeach()
