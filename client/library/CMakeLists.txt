find_package(OpenSSL REQUIRED)
find_package(PNG REQUIRED)
pkg_check_modules(CLIENT_CODECS REQUIRED IMPORTED_TARGET libavcodec libavutil libswscale libzstd OpenEXR)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(farframe_client STATIC ${sources})
target_link_libraries(farframe_client
    PUBLIC farframe_options farframe_proto
    PRIVATE nlohmann_json::nlohmann_json OpenSSL::Crypto PNG::PNG PkgConfig::CLIENT_CODECS)
