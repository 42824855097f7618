find_package(OpenSSL REQUIRED)
find_package(PNG REQUIRED)
pkg_check_modules(CLIENT_CODECS REQUIRED IMPORTED_TARGET libavcodec libavutil libzstd OpenEXR)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(farframe_client STATIC ${sources})
target_link_libraries(farframe_client
    PUBLIC farframe_options farframe_proto
    PRIVATE nlohmann_json::nlohmann_json OpenSSL::Crypto PNG::PNG PkgConfig::CLIENT_CODECS)
# At -O2, GCC makes no vector code of loops whose length it does not know.
set_source_files_properties(internal/ycbcr.cpp PROPERTIES COMPILE_OPTIONS -O3 SKIP_UNITY_BUILD_INCLUSION ON)

# These were released directly in client/library/, and programs may still include them from there.
include(GNUInstallDirs)
set(installed "${CMAKE_INSTALL_INCLUDEDIR}/farframe/client/library")
foreach(header IN ITEMS
        support/command_line support/files support/frame_json support/json support/text
        internal/array_assembler internal/frame_assembler internal/input_log internal/local_files
        internal/pending_folder internal/private_server internal/scene_resources internal/transport
        internal/video_decoder)
    cmake_path(GET header FILENAME name)
    set(forwarder "${FARFRAME_GENERATED_DIR}/client/library/${name}.h")
    file(CONFIGURE OUTPUT "${forwarder}"
         CONTENT "// An earlier path; see README.md.\n#include \"client/library/${header}.h\"\n")
    install(FILES "${forwarder}" DESTINATION "${installed}" COMPONENT library)
endforeach()
install(FILES README.md DESTINATION "${installed}" COMPONENT library)
