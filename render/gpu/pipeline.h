#pragma once

#include <map>
#include <mutex>
#include <vector>

#include "render/gpu/constants.h"
#include "render/gpu/handle.h"
#include "render/gpu/program.h"
#include "render/gpu/raster_state.h"

namespace farframe::render::gpu {

/// A material's set: its constants at binding 0, then this many textures. Lavapipe allows a shader 32, which leaves
/// 12 to a pass that reads materials.
constexpr uint kMaterialTextureCount = 20;

struct ColorTarget {
    VkFormat format = VK_FORMAT_UNDEFINED;  // undefined: that output is cut from the shader
    Blend blend;

    auto operator<=>(const ColorTarget&) const = default;
};

/// All that takes a pipeline of its own. Compute programs use only the first three members.
struct PipelineKey {
    const Program* program = nullptr;
    Constants constants;
    /// A CPU device makes machine code for each kind of image that is bound. This hash gives each a pipeline.
    uint64_t imageKinds = 0;
    std::vector<ColorTarget> colors;
    VkFormat depthFormat = VK_FORMAT_UNDEFINED;
    uint samples = 1;
    VkPrimitiveTopology topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
    bool depthClamp = false;
    bool fetches = false;
    const VertexLayout* vertices = nullptr;

    auto operator<=>(const PipelineKey&) const = default;
};

struct ProgramLayout {
    Handle<VkDescriptorSetLayout, vkDestroyDescriptorSetLayout> passSet;
    Handle<VkPipelineLayout, vkDestroyPipelineLayout> pipeline;
    std::vector<Handle<VkShaderModule, vkDestroyShaderModule>> modules;
};

/// Makes layouts and pipelines on first use, for all threads.
class PipelineCache {
public:
    PipelineCache(VkDevice device, bool hasDepthBounds);

    VkDescriptorSetLayout materialSetLayout() const { return *materialSet_; }
    const ProgramLayout& layout(const Program& program);
    VkPipeline pipeline(const PipelineKey& key);
    bool contains(const PipelineKey& key) const;
    size_t size() const;
    /// Those of all the pipelines that have been made.
    std::vector<PipelineKey> keys() const;
    /// For a key that fetches. Vulkan 1.3's dynamic rendering has no input attachments.
    VkRenderPass fetchingRenderPass(const PipelineKey& key);

private:
    using Pipeline = Handle<VkPipeline, vkDestroyPipeline>;

    Pipeline compile(const PipelineKey& key);
    Pipeline compileGraphics(const PipelineKey& key, std::span<const VkPipelineShaderStageCreateInfo> stages);

    VkDevice device_;
    bool hasDepthBounds_;
    Handle<VkDescriptorSetLayout, vkDestroyDescriptorSetLayout> materialSet_;
    mutable std::mutex mutex_;
    std::map<const Program*, ProgramLayout> layouts_;
    std::map<PipelineKey, Pipeline> pipelines_;
    std::map<std::pair<VkFormat, VkFormat>, Handle<VkRenderPass, vkDestroyRenderPass>> renderPasses_;
};

}  // namespace farframe::render::gpu
