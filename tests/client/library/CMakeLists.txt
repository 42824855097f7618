pkg_check_modules(TEST_CODECS REQUIRED IMPORTED_TARGET libavcodec libavutil libzstd)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
farframe_add_test(client_library_test SOURCES ${sources}
    LIBRARIES farframe_client CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::TEST_CODECS)
set_source_files_properties(scene_resources_test.cpp PROPERTIES
    COMPILE_DEFINITIONS SCENE_FILE_CASES="${CMAKE_CURRENT_SOURCE_DIR}/../scene_files.json")
