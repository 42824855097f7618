file(GLOB base_sources CONFIGURE_DEPENDS base/*.cpp)
add_library(farframe_base STATIC ${base_sources})
target_link_libraries(farframe_base PUBLIC farframe_options glm::glm)

add_subdirectory(scene)
