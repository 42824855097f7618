pkg_check_modules(CLI_CODECS REQUIRED IMPORTED_TARGET libavformat libavcodec libavutil libturbojpeg libwebp)

# The report's page, style and script become one string in the program.
foreach(part IN ITEMS html css js)
    file(READ report/page.${part} page_${part})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/page.${part})
endforeach()
string(CONFIGURE "${page_html}" page @ONLY)
file(CONFIGURE OUTPUT "${FARFRAME_GENERATED_DIR}/client/cli/report/page.inc" CONTENT "R\"page(@page@)page\"" @ONLY)

file(GLOB sources CONFIGURE_DEPENDS *.cpp report/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
add_library(farframe_commands STATIC ${sources})
target_link_libraries(farframe_commands
    PUBLIC farframe_client farframe_drake
    PRIVATE glm::glm nlohmann_json::nlohmann_json PkgConfig::CLI_CODECS)

add_executable(farframe main.cpp)
target_link_libraries(farframe PRIVATE farframe_commands farframe_gateway CLI11::CLI11)
