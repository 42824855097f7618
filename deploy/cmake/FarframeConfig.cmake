# find_package(Farframe) gives Farframe::client, the client library, and Farframe::proto, the gRPC API alone.
include(CMakeFindDependencyMacro)

find_dependency(Threads)
find_dependency(fmt)
find_dependency(nlohmann_json)
find_dependency(OpenSSL)
find_dependency(PNG)
find_dependency(Protobuf)
find_dependency(gRPC CONFIG)
find_dependency(PkgConfig)
pkg_check_modules(CLIENT_CODECS QUIET REQUIRED IMPORTED_TARGET libavcodec libavutil libzstd OpenEXR)

include("${CMAKE_CURRENT_LIST_DIR}/FarframeTargets.cmake")
