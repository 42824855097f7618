#pragma once

#include <vulkan/vulkan.h>

#include <map>
#include <string>
#include <vector>

#include "render/base/math.h"
#include "render/gpu/shader.h"

namespace farframe::render::gpu {

/// Set 0 is the pass's, and its shaders give no binding numbers. Set 1 is a material's, and numbered by hand.
constexpr uint kPassSet = 0;
constexpr uint kMaterialSet = 1;

struct ShaderBinding {
    uint number = 0;
    VkDescriptorType type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    VkShaderStageFlags stages = 0;  // those that use it; none if it is only declared
    uint64_t declaredBytes = 0;     // of a uniform block
    VkImageViewType viewType = VK_IMAGE_VIEW_TYPE_2D;
    bool integer = false;
    bool multisampled = false;
    bool comparesDepth = false;

    bool operator==(const ShaderBinding&) const = default;
};

struct ProgramStage {
    VkShaderStageFlagBits stage;
    std::vector<uint32_t> code;  // with the binding numbers that the stages agree on
};

/// Shaders that run together, and what reflection says of them. It needs no device.
struct Program {
    template <typename T>
    using ByName = std::map<std::string, T, std::less<>>;

    std::string name;
    std::vector<ProgramStage> stages;
    ByName<ShaderBinding> bindings;  // by the variable's name, or the block's where it has none
    ByName<uint> vertexInputs;       // locations
    ByName<uint> outputs;            // locations
    ByName<uint> constants;          // specialisation IDs
    uint pushBytes = 0;
    uvec3 groupSize{1};
    bool usesMaterial = false;

    bool isCompute() const { return stages[0].stage == VK_SHADER_STAGE_COMPUTE_BIT; }
    VkShaderStageFlags allStages() const {
        return isCompute() ? VK_SHADER_STAGE_COMPUTE_BIT : VK_SHADER_STAGE_ALL_GRAPHICS;
    }
};

/// One stage alone.
Program reflect(const Shader& shader);

/// Reflects each combination once, and keeps it for the life of the process. It takes edited shaders for built ones.
const Program& link(const Shader& first, const Shader* second = nullptr);

}  // namespace farframe::render::gpu
