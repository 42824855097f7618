file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
farframe_add_test(viewer_model_test SOURCES ${sources} LIBRARIES farframe_viewer_model)
set_target_properties(viewer_model_test PROPERTIES UNITY_BUILD ON)

foreach(test IN ITEMS window_test nodes_window_test)
    add_test(NAME viewer_${test} COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/${test}.py")
    farframe_set_test_environment(viewer_${test})
endforeach()
add_dependencies(tests farframe-viewer)
