# What `cmake --install` installs, and the Debian packages that `cpack` makes of its three components.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS farframe-server farframe-importer COMPONENT server)
install(FILES systemd/farframe-server.service DESTINATION lib/systemd/system COMPONENT server)
install(FILES systemd/server.conf DESTINATION "${CMAKE_INSTALL_DATADIR}/farframe" COMPONENT server)

install(TARGETS farframe farframe-viewer COMPONENT client)

set(headers "${CMAKE_INSTALL_INCLUDEDIR}/farframe")
set(package "${CMAKE_INSTALL_LIBDIR}/cmake/Farframe")
foreach(name IN ITEMS client proto options)
    set_target_properties(farframe_${name} PROPERTIES EXPORT_NAME ${name})
    install(TARGETS farframe_${name} EXPORT FarframeTargets COMPONENT library INCLUDES DESTINATION "${headers}")
endforeach()
install(DIRECTORY ../client/library DESTINATION "${headers}/client" COMPONENT library FILES_MATCHING PATTERN *.h)
install(DIRECTORY "${FARFRAME_GENERATED_DIR}/farframe" ../proto/farframe DESTINATION "${headers}" COMPONENT library
        FILES_MATCHING PATTERN *.h PATTERN *.proto)
install(EXPORT FarframeTargets NAMESPACE Farframe:: DESTINATION "${package}" COMPONENT library)
write_basic_package_version_file(FarframeConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/FarframeConfig.cmake "${CMAKE_CURRENT_BINARY_DIR}/FarframeConfigVersion.cmake"
        DESTINATION "${package}" COMPONENT library)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "Farframe maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "remote rendering service and frame debugger")
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_DEBIAN_SERVER_PACKAGE_NAME farframe-server)
set(CPACK_DEBIAN_SERVER_DESCRIPTION "Renders glTF scenes with Vulkan, and streams frames and their buffers.")
set(CPACK_DEBIAN_SERVER_PACKAGE_DEPENDS "mesa-vulkan-drivers | vulkan-icd, passwd")
file(GLOB CPACK_DEBIAN_SERVER_PACKAGE_CONTROL_EXTRA debian/*)

set(CPACK_DEBIAN_CLIENT_PACKAGE_NAME farframe-client)
set(CPACK_DEBIAN_CLIENT_DESCRIPTION "The viewer, the command line and the gateway for browsers. They need no GPU.")
set(CPACK_DEBIAN_CLIENT_PACKAGE_DEPENDS "fonts-dejavu-core, fonts-font-awesome, fonts-inter")
set(CPACK_DEBIAN_CLIENT_PACKAGE_SUGGESTS farframe-server)

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libfarframe-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The C++ client library, its CMake package and the .proto files.")
set(library_dependencies libavcodec-dev libavutil-dev libcli11-dev libfmt-dev libgrpc++-dev libopenexr-dev libpng-dev
    libprotobuf-dev libssl-dev libzstd-dev nlohmann-json3-dev pkg-config protobuf-compiler-grpc)
list(JOIN library_dependencies ", " CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS)

include(CPack)
