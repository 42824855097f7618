find_package(PNG REQUIRED)
pkg_check_modules(DRAKE_HTTP REQUIRED IMPORTED_TARGET cpp-httplib)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(farframe_drake STATIC ${sources})
target_link_libraries(farframe_drake
    PUBLIC farframe_client
    PRIVATE glm::glm nlohmann_json::nlohmann_json PNG::PNG PkgConfig::DRAKE_HTTP)
set_target_properties(farframe_drake PROPERTIES UNITY_BUILD ON)
