#pragma once

#include <cstdint>
#include <span>

namespace farframe::render::gpu {

enum class ShaderStage { vertex, fragment, compute };

/// SPIR-V that the build embeds. Each folder's shaders are declared in its generated "shaders.h".
struct Shader {
    const char* name;
    const char* path;  // of its source, from the project's root
    ShaderStage stage;
    std::span<const uint32_t> code;
};

/// All that the build embeds.
extern const std::span<const Shader* const> kBuiltShaders;

}  // namespace farframe::render::gpu
