find_package(CLI11 CONFIG REQUIRED GLOBAL)

add_subdirectory(library)
add_subdirectory(drake)
add_subdirectory(gateway)
add_subdirectory(cli)
add_subdirectory(viewer)
