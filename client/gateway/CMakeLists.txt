find_package(OpenSSL REQUIRED)
find_program(NPM npm REQUIRED)

# The page is built in client/web/, where editors and the linters look for its packages and generated types.
set(web "${PROJECT_SOURCE_DIR}/client/web")
set(installed "${web}/node_modules/.package-lock.json")
add_custom_command(
    OUTPUT "${installed}"
    COMMAND "${NPM}" ci --prefer-offline --ignore-scripts --no-audit --no-fund --loglevel=error
    DEPENDS "${web}/package-lock.json"
    WORKING_DIRECTORY "${web}"
    COMMENT "Installing the page's packages"
    VERBATIM)

file(GLOB_RECURSE page_sources CONFIGURE_DEPENDS "${web}/src/*" "${PROJECT_SOURCE_DIR}/proto/*.proto")
set(page_files "${FARFRAME_GENERATED_DIR}/client/gateway/page_files.cpp")
add_custom_command(
    OUTPUT "${page_files}"
    COMMAND "${CMAKE_COMMAND}" -E env "PROTOC=$<TARGET_FILE:protobuf::protoc>" node build.js "${page_files}"
    DEPENDS "${installed}" "${web}/build.js" ${page_sources}
    WORKING_DIRECTORY "${web}"
    COMMENT "Building the page"
    VERBATIM)
add_library(farframe_page STATIC "${page_files}")
set_target_properties(farframe_page PROPERTIES UNITY_BUILD OFF)
target_link_libraries(farframe_page PRIVATE farframe_options)

add_library(farframe_gateway STATIC admission.cpp gateway.cpp upstream.cpp)
# It only copies bytes, and Beast takes twice as long to optimise fully.
target_compile_options(farframe_gateway PRIVATE -O1)
target_link_libraries(farframe_gateway PUBLIC farframe_client PRIVATE farframe_page OpenSSL::SSL)
