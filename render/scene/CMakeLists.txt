# Scenes as plain data. Nothing here needs a device; gpu/ belongs to farframe_render.
file(GLOB scene_sources CONFIGURE_DEPENDS *.cpp edits/*.cpp prepared/*.cpp)
add_library(farframe_scene STATIC ${scene_sources})
target_link_libraries(farframe_scene PUBLIC farframe_base)

add_subdirectory(import)
add_subdirectory(rays)
add_subdirectory(builtin)
