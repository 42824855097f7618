find_package(civetweb CONFIG REQUIRED GLOBAL)
find_package(CLI11 REQUIRED GLOBAL)
find_package(OpenSSL REQUIRED GLOBAL)
pkg_check_modules(SERVER_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libavcodec libavutil libswscale libzstd
                  prometheus-cpp-core)

add_subdirectory(importer)

file(GLOB_RECURSE server_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER server_sources EXCLUDE REGEX "/main\\.cpp$|/importer/[a-z_]+\\.cpp$")
add_library(farframe_server STATIC ${server_sources})
target_link_libraries(farframe_server
    PUBLIC farframe_proto farframe_render PkgConfig::SERVER_LIBRARIES
    PRIVATE farframe_import_channel gRPC::grpc++_reflection OpenSSL::SSL CLI11::CLI11 civetweb::civetweb-cpp
            civetweb::civetweb spdlog::spdlog nlohmann_json::nlohmann_json)

add_executable(farframe-server main.cpp)
target_link_libraries(farframe-server PRIVATE farframe_server)
add_dependencies(farframe-server farframe-importer)
