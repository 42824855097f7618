#pragma once

#include <cstdint>
#include <span>

namespace farframe::render::gpu {

enum class ShaderStage { vertex, fragment, compute };

/// SPIR-V that the build embeds. Each folder's shaders are declared in its generated "shaders.h".
struct Shader {
    const char* name;
    ShaderStage stage;
    std::span<const uint32_t> code;
};

}  // namespace farframe::render::gpu
