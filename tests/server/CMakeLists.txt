file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(server_test_support STATIC ${support_sources})
target_compile_options(server_test_support PRIVATE -O0)
target_link_libraries(server_test_support PUBLIC farframe_server)

# These need no device.
file(GLOB unit_sources CONFIGURE_DEPENDS scenes/*.cpp session/*.cpp video/*.cpp)
farframe_add_test(server_unit_test SOURCES ${unit_sources} LIBRARIES server_test_support)
