find_package(CLI11 CONFIG REQUIRED)

add_subdirectory(library)
add_subdirectory(viewer)
