#include "render/gpu/pipeline.h"

#include <array>

#include "render/gpu/cut_outputs.h"
#include "render/gpu/format.h"

namespace farframe::render::gpu {
namespace {

Handle<VkDescriptorSetLayout, vkDestroyDescriptorSetLayout> createSetLayout(
    VkDevice device, const std::vector<VkDescriptorSetLayoutBinding>& bindings) {
    return {device, vkCreateDescriptorSetLayout,
            VkDescriptorSetLayoutCreateInfo{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                            .bindingCount = static_cast<uint>(bindings.size()),
                                            .pBindings = bindings.data()}};
}

Handle<VkShaderModule, vkDestroyShaderModule> createModule(VkDevice device, std::span<const uint32_t> code) {
    return {
        device, vkCreateShaderModule,
        VkShaderModuleCreateInfo{
            .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = code.size_bytes(), .pCode = code.data()}};
}

/// A bit for each location.
uint outputsWithoutTarget(const PipelineKey& key) {
    uint locations = 0;
    for (const auto& [name, location] : key.program->outputs) {
        if (location >= key.colors.size() || key.colors[location].format == VK_FORMAT_UNDEFINED)
            locations |= 1U << location;
    }
    return locations;
}

/// The parts of a layout that a program reads.
struct VertexInput {
    explicit VertexInput(const PipelineKey& key) {
        if (key.vertices == nullptr) return;
        streams.assign(key.vertices->streams.begin(), key.vertices->streams.end());
        for (const VertexAttribute& attribute : key.vertices->attributes) {
            const auto input = key.program->vertexInputs.find(attribute.name);
            if (input == key.program->vertexInputs.end()) continue;
            attributes.push_back({input->second, attribute.stream, attribute.format, attribute.offset});
        }
    }

    VkPipelineVertexInputStateCreateInfo info() const {
        return {.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
                .vertexBindingDescriptionCount = static_cast<uint>(streams.size()),
                .pVertexBindingDescriptions = streams.data(),
                .vertexAttributeDescriptionCount = static_cast<uint>(attributes.size()),
                .pVertexAttributeDescriptions = attributes.data()};
    }

    std::vector<VkVertexInputBindingDescription> streams;
    std::vector<VkVertexInputAttributeDescription> attributes;
};

/// Everything in RasterState.
std::vector<VkDynamicState> dynamicStates(bool hasDepthBounds) {
    std::vector states{VK_DYNAMIC_STATE_VIEWPORT,
                       VK_DYNAMIC_STATE_SCISSOR,
                       VK_DYNAMIC_STATE_CULL_MODE,
                       VK_DYNAMIC_STATE_FRONT_FACE,
                       VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE,
                       VK_DYNAMIC_STATE_DEPTH_COMPARE_OP,
                       VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE,
                       VK_DYNAMIC_STATE_DEPTH_BIAS,
                       VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE,
                       VK_DYNAMIC_STATE_STENCIL_OP,
                       VK_DYNAMIC_STATE_STENCIL_REFERENCE,
                       VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
                       VK_DYNAMIC_STATE_STENCIL_WRITE_MASK};
    if (hasDepthBounds) {
        states.insert(states.end(), {VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE, VK_DYNAMIC_STATE_DEPTH_BOUNDS});
    }
    return states;
}

}  // namespace

PipelineCache::PipelineCache(VkDevice device, bool hasDepthBounds) : device_(device), hasDepthBounds_(hasDepthBounds) {
    std::vector<VkDescriptorSetLayoutBinding> bindings{
        {0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1, VK_SHADER_STAGE_FRAGMENT_BIT}};
    for (uint texture = 0; texture < kMaterialTextureCount; ++texture) {
        bindings.push_back({1 + texture, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT});
    }
    materialSet_ = createSetLayout(device, bindings);
}

const ProgramLayout& PipelineCache::layout(const Program& program) {
    const std::scoped_lock lock(mutex_);
    if (const auto known = layouts_.find(&program); known != layouts_.end()) return known->second;

    std::vector<VkDescriptorSetLayoutBinding> bindings;
    for (const auto& [name, binding] : program.bindings) {
        if (binding.stages != 0) bindings.push_back({binding.number, binding.type, 1, binding.stages});
    }
    ProgramLayout layout{.passSet = createSetLayout(device_, bindings)};
    const std::array sets{*layout.passSet, *materialSet_};
    const VkPushConstantRange push{program.allStages(), 0, program.pushBytes};
    layout.pipeline = {device_, vkCreatePipelineLayout,
                       VkPipelineLayoutCreateInfo{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                                  .setLayoutCount = program.usesMaterial ? 2U : 1U,
                                                  .pSetLayouts = sets.data(),
                                                  .pushConstantRangeCount = program.pushBytes > 0 ? 1U : 0U,
                                                  .pPushConstantRanges = &push}};
    for (const ProgramStage& stage : program.stages) layout.modules.push_back(createModule(device_, stage.code));
    return layouts_.emplace(&program, std::move(layout)).first->second;
}

VkPipeline PipelineCache::pipeline(const PipelineKey& key) {
    std::unique_lock lock(mutex_);
    if (const auto known = pipelines_.find(key); known != pipelines_.end()) return *known->second;
    // Compiling takes long, and must not stall other sessions. If two race, the later result is dropped.
    lock.unlock();
    Pipeline compiled = compile(key);
    lock.lock();
    return *pipelines_.try_emplace(key, std::move(compiled)).first->second;
}

bool PipelineCache::contains(const PipelineKey& key) const {
    const std::scoped_lock lock(mutex_);
    return pipelines_.contains(key);
}

size_t PipelineCache::size() const {
    const std::scoped_lock lock(mutex_);
    return pipelines_.size();
}

std::vector<PipelineKey> PipelineCache::keys() const {
    const std::scoped_lock lock(mutex_);
    std::vector<PipelineKey> keys;
    keys.reserve(pipelines_.size());
    for (const auto& [key, pipeline] : pipelines_) keys.push_back(key);
    return keys;
}

VkRenderPass PipelineCache::fetchingRenderPass(const PipelineKey& key) {
    const std::scoped_lock lock(mutex_);
    auto& renderPass = renderPasses_[{key.colors.at(0).format, key.depthFormat}];
    if (*renderPass != VK_NULL_HANDLE) return *renderPass;

    const VkAttachmentReference color{0, VK_IMAGE_LAYOUT_GENERAL};
    const VkAttachmentReference depth{1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    const auto attachment = [](VkFormat format, VkAttachmentStoreOp store, VkImageLayout layout) {
        constexpr VkAttachmentLoadOp kLoad = VK_ATTACHMENT_LOAD_OP_LOAD;
        return VkAttachmentDescription{0, format, VK_SAMPLE_COUNT_1_BIT, kLoad, store, kLoad, store, layout, layout};
    };
    const std::array attachments{attachment(key.colors[0].format, VK_ATTACHMENT_STORE_OP_STORE, color.layout),
                                 attachment(key.depthFormat, VK_ATTACHMENT_STORE_OP_NONE, depth.layout)};
    const VkSubpassDescription subpass{
        .flags = VK_SUBPASS_DESCRIPTION_RASTERIZATION_ORDER_ATTACHMENT_COLOR_ACCESS_BIT_EXT,
        .inputAttachmentCount = 1,
        .pInputAttachments = &color,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
        .pDepthStencilAttachment = &depth};
    renderPass = {device_, vkCreateRenderPass,
                  VkRenderPassCreateInfo{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         .attachmentCount = attachments.size(),
                                         .pAttachments = attachments.data(),
                                         .subpassCount = 1,
                                         .pSubpasses = &subpass}};
    return *renderPass;
}

PipelineCache::Pipeline PipelineCache::compile(const PipelineKey& key) {
    std::vector<VkSpecializationMapEntry> entries;
    std::vector<uint> values;
    for (const auto& [id, value] : key.constants.entries()) {
        entries.push_back({id, static_cast<uint>(values.size() * sizeof(uint)), sizeof(uint)});
        values.push_back(value);
    }
    const VkSpecializationInfo specialization{static_cast<uint>(entries.size()), entries.data(),
                                              values.size() * sizeof(uint), values.data()};
    const ProgramLayout& programLayout = layout(*key.program);
    std::vector<VkPipelineShaderStageCreateInfo> stages;
    stages.reserve(key.program->stages.size());
    for (const ProgramStage& stage : key.program->stages) {
        stages.push_back({.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                          .stage = stage.stage,
                          .module = *programLayout.modules[stages.size()],
                          .pName = "main",
                          .pSpecializationInfo = &specialization});
    }
    Handle<VkShaderModule, vkDestroyShaderModule> shorter;
    if (const uint unused = outputsWithoutTarget(key)) {
        shorter = createModule(device_, cutOutputs(key.program->stages.back().code, unused));
        stages.back().module = *shorter;
    }
    if (!key.program->isCompute()) return compileGraphics(key, stages);

    const VkComputePipelineCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, .stage = stages[0], .layout = *programLayout.pipeline};
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vkCreateComputePipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline), "compiling a shader");
    return {device_, pipeline};
}

PipelineCache::Pipeline PipelineCache::compileGraphics(const PipelineKey& key,
                                                       std::span<const VkPipelineShaderStageCreateInfo> stages) {
    std::vector<VkFormat> formats;
    std::vector<VkPipelineColorBlendAttachmentState> blends;
    for (const auto& [format, blend] : key.colors) {
        formats.push_back(format);
        blends.push_back({blend.enabled, blend.source, blend.destination, blend.op, blend.sourceAlpha,
                          blend.destinationAlpha, blend.op, format == VK_FORMAT_UNDEFINED ? 0 : blend.channels});
    }
    const bool hasStencil = formatInfo(static_cast<Format>(key.depthFormat)).hasStencil();
    const VkPipelineRenderingCreateInfo rendering{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
        .colorAttachmentCount = static_cast<uint>(formats.size()),
        .pColorAttachmentFormats = formats.data(),
        .depthAttachmentFormat = key.depthFormat,
        .stencilAttachmentFormat = hasStencil ? key.depthFormat : VK_FORMAT_UNDEFINED};
    const VertexInput vertices(key);
    const VkPipelineVertexInputStateCreateInfo vertexInput = vertices.info();
    const VkPipelineInputAssemblyStateCreateInfo assembly{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, .topology = key.topology};
    const VkPipelineViewportStateCreateInfo viewport{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1};
    const VkPipelineRasterizationStateCreateInfo raster{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .depthClampEnable = key.depthClamp,
        .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo multisample{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = static_cast<VkSampleCountFlagBits>(key.samples)};
    const VkPipelineDepthStencilStateCreateInfo depth{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = key.depthFormat != VK_FORMAT_UNDEFINED};
    constexpr VkFlags kInOrder = VK_PIPELINE_COLOR_BLEND_STATE_CREATE_RASTERIZATION_ORDER_ATTACHMENT_ACCESS_BIT_EXT;
    const VkPipelineColorBlendStateCreateInfo blend{.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                    .flags = key.fetches ? kInOrder : 0,
                                                    .attachmentCount = static_cast<uint>(blends.size()),
                                                    .pAttachments = blends.data()};
    std::vector<VkDynamicState> states = dynamicStates(hasDepthBounds_);
    if (key.vertices != nullptr && key.vertices->dynamicStrides)
        states.push_back(VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE);
    const VkPipelineDynamicStateCreateInfo dynamic{.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                   .dynamicStateCount = static_cast<uint>(states.size()),
                                                   .pDynamicStates = states.data()};
    const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                            .pNext = key.fetches ? nullptr : &rendering,
                                            .stageCount = static_cast<uint>(stages.size()),
                                            .pStages = stages.data(),
                                            .pVertexInputState = &vertexInput,
                                            .pInputAssemblyState = &assembly,
                                            .pViewportState = &viewport,
                                            .pRasterizationState = &raster,
                                            .pMultisampleState = &multisample,
                                            .pDepthStencilState = &depth,
                                            .pColorBlendState = &blend,
                                            .pDynamicState = &dynamic,
                                            .layout = *layout(*key.program).pipeline,
                                            .renderPass = key.fetches ? fetchingRenderPass(key) : VK_NULL_HANDLE};
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vkCreateGraphicsPipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline), "compiling a shader");
    return {device_, pipeline};
}

}  // namespace farframe::render::gpu
