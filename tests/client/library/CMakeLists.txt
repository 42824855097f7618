pkg_check_modules(TEST_CODECS REQUIRED IMPORTED_TARGET libavcodec libavutil libzstd)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
farframe_add_test(client_library_test SOURCES ${sources} LIBRARIES farframe_client CLI11::CLI11 PkgConfig::TEST_CODECS)
