farframe_add_test(builtin_scenes_test
    SOURCES city_test.cpp hall_test.cpp kit_test.cpp
    LIBRARIES farframe_import farframe_builtin)
# These tests cast rays and count triangles themselves, which is slow without inlining.
target_compile_options(builtin_scenes_test PRIVATE -O1)
set_target_properties(builtin_scenes_test PROPERTIES UNITY_BUILD ON)
