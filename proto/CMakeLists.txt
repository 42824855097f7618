find_package(Protobuf REQUIRED GLOBAL)
find_package(gRPC CONFIG REQUIRED GLOBAL)

file(GLOB protos CONFIGURE_DEPENDS farframe/v1/*.proto)
set(generated)
foreach(proto IN LISTS protos)
    cmake_path(GET proto STEM stem)
    set(base "${FARFRAME_GENERATED_DIR}/farframe/v1/${stem}")
    list(APPEND generated "${base}.pb.cc" "${base}.pb.h" "${base}.grpc.pb.cc" "${base}.grpc.pb.h")
endforeach()

file(MAKE_DIRECTORY "${FARFRAME_GENERATED_DIR}")
add_custom_command(
    OUTPUT ${generated}
    COMMAND protobuf::protoc -I "${CMAKE_CURRENT_SOURCE_DIR}"
            --cpp_out "${FARFRAME_GENERATED_DIR}" --grpc_out "${FARFRAME_GENERATED_DIR}"
            "--plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>" ${protos}
    DEPENDS ${protos}
    COMMENT "Generating the gRPC API"
    VERBATIM)

add_library(farframe_proto STATIC ${generated})
set_target_properties(farframe_proto PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(farframe_proto PRIVATE -O1)
target_include_directories(farframe_proto SYSTEM PUBLIC "$<BUILD_INTERFACE:${FARFRAME_GENERATED_DIR}>")
target_link_libraries(farframe_proto PUBLIC gRPC::grpc++ protobuf::libprotobuf)
