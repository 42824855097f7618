find_package(Fontconfig REQUIRED)
find_package(Freetype REQUIRED)
pkg_check_modules(VIEWER_WINDOW REQUIRED IMPORTED_TARGET sdl2 imgui)
# libimgui.a calls FreeType, which its pkg-config file does not say.
target_link_libraries(PkgConfig::VIEWER_WINDOW INTERFACE Freetype::Freetype)

# What the viewer knows and works out. It needs no window.
file(GLOB sources CONFIGURE_DEPENDS model/*.cpp)
add_library(farframe_viewer_model STATIC ${sources})
target_link_libraries(farframe_viewer_model PUBLIC farframe_client glm::glm)

file(GLOB sources CONFIGURE_DEPENDS *.cpp platform/*.cpp ui/*.cpp)
add_executable(farframe-viewer ${sources})
target_compile_definitions(farframe-viewer PRIVATE IMGUI_USER_CONFIG="client/viewer/platform/imgui_config.h")
target_link_libraries(farframe-viewer PRIVATE
    farframe_viewer_model CLI11::CLI11 PkgConfig::VIEWER_WINDOW Fontconfig::Fontconfig)

# These are many small files, and most of the time that each takes goes into the same generated headers.
set_target_properties(farframe_viewer_model farframe-viewer PROPERTIES UNITY_BUILD ON)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The viewer's time goes into decoding and drawing, which libraries do, so more optimisation only lengthens the build.
foreach(target farframe_viewer_model farframe-viewer)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
