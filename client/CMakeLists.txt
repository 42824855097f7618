find_package(CLI11 CONFIG REQUIRED GLOBAL)

add_subdirectory(library)
add_subdirectory(cli)
add_subdirectory(viewer)
