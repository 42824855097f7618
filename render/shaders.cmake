find_program(GLSLC glslc REQUIRED)
find_program(SPIRV_OPT spirv-opt REQUIRED)
# Vulkan 1.2's SPIR-V keeps `discard` a plain kill, which needs no further device feature.
set(glslc_flags --target-env=vulkan1.2 -Werror -fauto-bind-uniforms)
# Drivers optimise too, but lavapipe takes longer over it and keeps all that it discards. glslc's own -O would strip the
# names that passes bind by.
set(optimizer_flags --target-env=vulkan1.2 --scalar-block-layout --preserve-bindings --preserve-spec-constants -O)

# Compiles every shader under the current folder and embeds it in `target`. A folder's shaders are declared in a
# generated "<folder>/shaders.h": fog.frag or fog.comp as shaders::fog, and fog.vert as shaders::fog_vert.
function(farframe_embed_shaders target)
    file(GLOB_RECURSE shaders CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" *.vert *.frag *.comp)
    set(stage.vert vertex)
    set(stage.frag fragment)
    set(stage.comp compute)

    foreach(shader IN LISTS shaders)
        cmake_path(GET shader PARENT_PATH folder)
        cmake_path(GET shader FILENAME file)
        cmake_path(GET shader STEM symbol)
        cmake_path(GET shader EXTENSION extension)
        if(extension STREQUAL ".vert")
            string(APPEND symbol _vert)
        endif()

        set(words "${FARFRAME_GENERATED_DIR}/${shader}.inc")
        # The depfile names it by a relative path, since glslc would not escape a space in the build folder's.
        file(RELATIVE_PATH depfile_target "${CMAKE_CURRENT_BINARY_DIR}" "${words}")
        add_custom_command(
            OUTPUT "${words}"
            COMMAND "${GLSLC}" ${glslc_flags} -I "${PROJECT_SOURCE_DIR}"
                    -MD -MF "${words}.d" -MT "${depfile_target}" -o "${words}.spv" "${PROJECT_SOURCE_DIR}/${shader}"
            COMMAND "${SPIRV_OPT}" ${optimizer_flags} -o "${words}.spv" "${words}.spv"
            COMMAND od -An -v -tx4 "${words}.spv" | sed "s/ \\([0-9a-f]*\\)/0x\\1,/g" > "${words}"
            DEPENDS "${PROJECT_SOURCE_DIR}/${shader}"
            DEPFILE "${words}.d"
            COMMENT "Compiling ${shader}"
            VERBATIM)
        list(APPEND compiled "${words}")
        list(APPEND folders "${folder}")
        string(APPEND declarations.${folder} "extern const gpu::Shader ${symbol};\n")
        string(APPEND definitions
            "static const uint32_t ${symbol}_code[] = {\n#include \"${shader}.inc\"\n};\n"
            "extern const gpu::Shader ${symbol}{\"${file}\", \"${shader}\", "
            "gpu::ShaderStage::${stage${extension}}, ${symbol}_code};\n")
        string(APPEND addresses "&${symbol}, ")
    endforeach()

    set(opening "#include \"render/gpu/shader.h\"\nnamespace farframe::render::shaders {\n")
    list(REMOVE_DUPLICATES folders)
    foreach(folder IN LISTS folders)
        file(CONFIGURE OUTPUT "${FARFRAME_GENERATED_DIR}/${folder}/shaders.h"
            CONTENT "#pragma once\n${opening}${declarations.${folder}}}\n")
    endforeach()

    set(source "${FARFRAME_GENERATED_DIR}/render/shaders.cpp")
    string(APPEND definitions "static const gpu::Shader* const all[] = {${addresses}};\n}\n"
        "const std::span<const farframe::render::gpu::Shader* const> farframe::render::gpu::kBuiltShaders(\n"
        "    farframe::render::shaders::all);\n")
    file(CONFIGURE OUTPUT "${source}" CONTENT "${opening}${definitions}")
    list(JOIN glslc_flags " " glslc)
    list(JOIN optimizer_flags " " optimizer)
    target_compile_definitions(${target} PRIVATE FARFRAME_GLSLC_FLAGS="${glslc}" FARFRAME_OPTIMIZER_FLAGS="${optimizer}")
    set_source_files_properties("${source}" PROPERTIES OBJECT_DEPENDS "${compiled}" SKIP_UNITY_BUILD_INCLUSION ON)
    target_sources(${target} PRIVATE "${source}")
endfunction()
