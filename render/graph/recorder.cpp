#include "render/graph/recorder.h"

#include <array>
#include <bit>

#include "render/base/error.h"
#include "render/gpu/commands.h"
#include "render/gpu/descriptors.h"
#include "render/graph/dry_run.h"
#include "render/graph/pass_timer.h"
#include "render/graph/resource_pool.h"
#include "render/graph/sample_counter.h"

namespace farframe::render {
namespace {

VkImageSubresourceLayers layersOf(const Image& image) {
    return {gpu::formatInfo(image.desc.format).aspects, image.part.firstMip, image.part.firstLayer, image.part.layers};
}

VkExtent3D extentOf(const Image& image, uvec2 size) {
    return {size.x, size.y, image.desc.shape == Shape::volume ? image.desc.layers : 1};
}

/// A pass with no colour gets one unused target. Once lavapipe 25.0 has bound a pipeline that has none, it blends all
/// targets of later draws as it does the first.
std::span<const std::optional<Attachment>> colorTargetsOf(const Step& step) {
    static const std::optional<Attachment> kUnused;
    return step.colors.empty() ? std::span(&kUnused, 1) : std::span(step.colors);
}

/// What lavapipe's machine code depends on: each image's format, which sides are powers of two, and if it has mips.
uint64_t imageKindsOf(const Step& step) {
    constexpr uint64_t kPrime = 0x100000001B3;  // of FNV-1a
    uint64_t hash = 0;
    for (const Binding& binding : step.bindings) {
        const Image* image = std::get_if<Image>(&binding.resource);
        if (image == nullptr) continue;
        auto kind = static_cast<uint64_t>(image->desc.format);
        for (const bool trait : {std::has_single_bit(image->desc.size.x), std::has_single_bit(image->desc.size.y),
                                 image->desc.shape == Shape::volume && std::has_single_bit(image->desc.layers),
                                 image->part.firstMip + image->part.mips > 1})
            kind = kind << 1 | static_cast<uint64_t>(trait);
        hash = (hash ^ kind) * kPrime;
    }
    return hash;
}

}  // namespace

VkClearValue clearValue(Format format, vec4 value) {
    const gpu::FormatInfo info = gpu::formatInfo(format);
    if (info.hasDepth()) return {.depthStencil = {value.x, static_cast<uint>(value.y)}};
    if (!info.integer) return {.color = {.float32 = {value.x, value.y, value.z, value.w}}};
    const uvec4 whole(value);
    return {.color = {.uint32 = {whole.x, whole.y, whole.z, whole.w}}};
}

gpu::PipelineKey pipelineKeyOf(const Step& step, const gpu::Device& device) {
    gpu::PipelineKey key{
        .program = step.program, .constants = step.constants, .depthClamp = step.depthClamp, .fetches = step.fetches};
    if (device.capabilities().isCpu) key.imageKinds = imageKindsOf(step);
    for (const std::optional<Attachment>& color : colorTargetsOf(step)) {
        key.colors.push_back(color ? gpu::ColorTarget{static_cast<VkFormat>(color->image.desc.format), color->blend}
                                   : gpu::ColorTarget{});
        if (color) key.samples = color->image.desc.samples;
    }
    if (step.depth) {
        key.depthFormat = static_cast<VkFormat>(step.depth->image.desc.format);
        key.samples = step.depth->image.desc.samples;
    }
    return key;
}

Recorder::Recorder(gpu::Device& device, VkCommandBuffer commands, std::span<const Backing> backings, const Step& step,
                   SampleCounter& samples, PassTimer& timer, DryRun* dryRun)
    : device_(device),
      commands_(commands),
      backings_(backings),
      step_(step),
      samples_(samples),
      timer_(timer),
      dryRun_(dryRun),
      key_(pipelineKeyOf(step, device)) {}

VkBuffer Recorder::handle(const Buffer& buffer) const {
    return backings_[buffer.id].buffer->handle();
}

const gpu::Image& Recorder::image(const Image& image) const {
    return *backings_[image.id].image;
}

void Recorder::run(gpu::DescriptorPool& descriptors, gpu::Commands& owner) {
    const bool draws = step_.program != nullptr && !program().isCompute();
    if (step_.program != nullptr) {
        bindPoint_ = draws ? VK_PIPELINE_BIND_POINT_GRAPHICS : VK_PIPELINE_BIND_POINT_COMPUTE;
        layout_ = &device_.pipelines().layout(program());
        bindResources(descriptors);
        if (!step_.pushed.empty()) pushBytes(step_.pushed);
    }
    if (draws) beginRendering(owner);
    step_.record(*this);
    if (draws) (step_.fetches ? vkCmdEndRenderPass : vkCmdEndRendering)(commands_);
}

void Recorder::bindResources(gpu::DescriptorPool& descriptors) {
    gpu::DescriptorWriter writer(step_.bindings.size());
    for (const Binding& binding : step_.bindings) {
        const gpu::ShaderBinding& slot = *binding.slot;
        if (const Buffer* buffer = std::get_if<Buffer>(&binding.resource)) {
            const bool uniform = slot.type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
            const uint64_t limit =
                uniform ? device_.limits().maxUniformBufferRange : device_.limits().maxStorageBufferRange;
            if (buffer->bytes() > limit) {
                fail(ErrorKind::limitExceeded,
                     "Pass '{}' needs a buffer of {} bytes, and this device binds at most {}; use a smaller scene.",
                     step_.pass, buffer->bytes(), limit);
            }
            writer.add(slot.number, slot.type,
                       VkDescriptorBufferInfo{handle(*buffer), buffer->offset, buffer->bytes()});
            continue;
        }
        const auto& bound = std::get<Image>(binding.resource);
        const VkImageAspectFlags aspect =
            binding.stencil ? VkImageAspectFlags{VK_IMAGE_ASPECT_STENCIL_BIT}
                            : gpu::formatInfo(bound.desc.format).aspects & ~VK_IMAGE_ASPECT_STENCIL_BIT;
        VkImageView view = image(bound).view(slot.viewType, bound.part, aspect);
        writer.add(slot.number, slot.type,
                   slot.type != VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER
                       ? VkDescriptorImageInfo{VK_NULL_HANDLE, view, VK_IMAGE_LAYOUT_GENERAL}
                       : VkDescriptorImageInfo{device_.sampler(binding.sampler), view,
                                               VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL});
    }
    VkDescriptorSet set = descriptors.allocate(*layout_->passSet);
    writer.write(device_.handle(), set);
    vkCmdBindDescriptorSets(commands_, bindPoint_, *layout_->pipeline, gpu::kPassSet, 1, &set, 0, nullptr);
}

VkRenderingAttachmentInfo Recorder::attach(const Attachment& attachment, VkImageLayout layout) const {
    const Image& target = attachment.image;
    return {.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
            .imageView =
                image(target).view(VK_IMAGE_VIEW_TYPE_2D, target.part, gpu::formatInfo(target.desc.format).aspects),
            .imageLayout = layout,
            .loadOp = attachment.load,
            .storeOp = attachment.readOnly ? VK_ATTACHMENT_STORE_OP_NONE : VK_ATTACHMENT_STORE_OP_STORE,
            .clearValue = attachment.clear};
}

VkRect2D Recorder::renderArea() const {
    // Clearing the attachments of a dry run would only make a CPU device touch their pages.
    return {{0, 0}, dryRun_ != nullptr ? VkExtent2D{1, 1} : VkExtent2D{step_.extent.x, step_.extent.y}};
}

void Recorder::beginRendering(gpu::Commands& owner) {
    if (step_.fetches) {
        const auto viewOf = [&](const Attachment& target) {
            return attach(target, VK_IMAGE_LAYOUT_UNDEFINED).imageView;
        };
        beginFetching(viewOf(*step_.colors[0]), step_.depth ? viewOf(*step_.depth) : VK_NULL_HANDLE, owner);
    } else {
        beginAttachments(/*resuming=*/false);
    }
    setViewport({.size = step_.extent});
    setState(step_.state);
}

void Recorder::beginAttachments(bool resuming) {
    std::vector<VkRenderingAttachmentInfo> colors;
    colors.reserve(step_.colors.size());
    for (const std::optional<Attachment>& color : colorTargetsOf(step_)) {
        colors.push_back(color ? attach(*color, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL)
                               : VkRenderingAttachmentInfo{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO});
    }
    VkRenderingInfo info{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                         .renderArea = renderArea(),
                         .layerCount = 1,
                         .colorAttachmentCount = static_cast<uint>(colors.size()),
                         .pColorAttachments = colors.data()};
    VkRenderingAttachmentInfo depth{};
    if (step_.depth) {
        const Format format = step_.depth->image.desc.format;
        depth = attach(*step_.depth, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL);
        info.pDepthAttachment = &depth;
        if (gpu::formatInfo(format).hasStencil()) info.pStencilAttachment = &depth;
    }
    if (resuming) {
        for (VkRenderingAttachmentInfo& color : colors) color.loadOp = VK_ATTACHMENT_LOAD_OP_LOAD;
        depth.loadOp = VK_ATTACHMENT_LOAD_OP_LOAD;
    }
    vkCmdBeginRendering(commands_, &info);
}

void Recorder::beginFetching(VkImageView color, VkImageView depth, gpu::Commands& owner) {
    const std::array views{color, depth};
    VkRenderPass renderPass = device_.pipelines().fetchingRenderPass(key_);
    const auto framebuffer = std::make_shared<gpu::Handle<VkFramebuffer, vkDestroyFramebuffer>>(
        device_.handle(), vkCreateFramebuffer,
        VkFramebufferCreateInfo{.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                .renderPass = renderPass,
                                .attachmentCount = views.size(),
                                .pAttachments = views.data(),
                                .width = step_.extent.x,
                                .height = step_.extent.y,
                                .layers = 1});
    owner.keepAlive(framebuffer);
    const VkRenderPassBeginInfo begin{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                      .renderPass = renderPass,
                                      .framebuffer = **framebuffer,
                                      .renderArea = renderArea()};
    vkCmdBeginRenderPass(commands_, &begin, VK_SUBPASS_CONTENTS_INLINE);
}

bool Recorder::bindPipeline() {
    if (dryRun_ != nullptr) {
        compileOnly();
        return false;
    }
    if (!std::exchange(pipelineBound_, true))
        vkCmdBindPipeline(commands_, bindPoint_, device_.pipelines().pipeline(key_));
    return true;
}

void Recorder::compileOnly() {
    if (key_ != dryRun_->compiled && device_.pipelines().contains(key_)) return;
    if (!dryRun_->compiled) dryRun_->compiled = key_;
    if (key_ != dryRun_->compiled) {
        dryRun_->lacksMore = true;
        return;
    }
    vkCmdBindPipeline(commands_, bindPoint_, device_.pipelines().pipeline(key_));
    if (!device_.capabilities().isCpu) return;
    // Lavapipe makes machine code only at the first use, for the textures then bound. An empty use is enough.
    if (program().isCompute()) {
        vkCmdDispatch(commands_, 0, 0, 0);
    } else if (key_.topology != VK_PRIMITIVE_TOPOLOGY_POINT_LIST) {
        vkCmdDraw(commands_, 1, 1, 0, 0);
    }
}

void Recorder::pushBytes(std::span<const std::byte> bytes) {
    vkCmdPushConstants(commands_, *layout_->pipeline, program().allStages(), 0, bytes.size(), bytes.data());
}

void Recorder::setConstant(std::string_view name, uint value) {
    const auto constant = program().constants.find(name);
    if (constant != program().constants.end() && key_.constants.set(constant->second, value)) pipelineBound_ = false;
}

void Recorder::setTopology(VkPrimitiveTopology topology) {
    if (std::exchange(key_.topology, topology) != topology) pipelineBound_ = false;
}

void Recorder::setState(const gpu::RasterState& state) {
    using gpu::RasterState;
    const std::optional<RasterState> before = std::exchange(state_, state);
    const auto changes = [&](auto... members) { return !before || ((*before.*members != state.*members) || ...); };
    const bool writable = step_.depth && !step_.depth->readOnly;

    if (changes(&RasterState::depthTest, &RasterState::depthWrite)) {
        vkCmdSetDepthCompareOp(commands_, static_cast<VkCompareOp>(state.depthTest));
        vkCmdSetDepthWriteEnable(commands_, state.depthWrite && writable);
    }
    if (changes(&RasterState::cull, &RasterState::mirrored)) {
        vkCmdSetCullMode(commands_, static_cast<VkCullModeFlags>(state.cull));
        vkCmdSetFrontFace(commands_, state.mirrored ? VK_FRONT_FACE_CLOCKWISE : VK_FRONT_FACE_COUNTER_CLOCKWISE);
    }
    if (changes(&RasterState::slopeBias)) {
        vkCmdSetDepthBiasEnable(commands_, state.slopeBias != 0);
        vkCmdSetDepthBias(commands_, 0, 0, -state.slopeBias);
    }
    if (changes(&RasterState::stencil)) {
        constexpr VkStencilFaceFlags kBoth = VK_STENCIL_FACE_FRONT_AND_BACK;
        const gpu::Stencil stencil = state.stencil.value_or(gpu::Stencil{});
        vkCmdSetStencilTestEnable(commands_, state.stencil.has_value());
        vkCmdSetStencilOp(commands_, kBoth, VK_STENCIL_OP_KEEP, stencil.onPass, stencil.onDepthFail, stencil.compare);
        vkCmdSetStencilReference(commands_, kBoth, stencil.reference);
        vkCmdSetStencilCompareMask(commands_, kBoth, stencil.compareMask);
        vkCmdSetStencilWriteMask(commands_, kBoth, writable ? stencil.writeMask : 0);
    }
    if (device_.capabilities().depthBounds && changes(&RasterState::depthBounds)) {
        const vec2 bounds = state.depthBounds.value_or(vec2(0, 1));
        vkCmdSetDepthBoundsTestEnable(commands_, state.depthBounds.has_value());
        vkCmdSetDepthBounds(commands_, bounds.x, bounds.y);
    }
}

void Recorder::setViewport(const Rect& rect) {
    const vec4 corners(rect.origin, rect.size);
    const VkViewport viewport{corners.x, corners.y, corners.z, corners.w, 0, 1};
    vkCmdSetViewport(commands_, 0, 1, &viewport);
    setScissor(rect);
}

void Recorder::setScissor(const Rect& rect) {
    const VkRect2D scissor{{rect.origin.x, rect.origin.y}, {rect.size.x, rect.size.y}};
    vkCmdSetScissor(commands_, 0, 1, &scissor);
}

void Recorder::setVertices(const gpu::VertexLayout& layout, std::initializer_list<Buffer> streams) {
    if (std::exchange(key_.vertices, &layout) != &layout) pipelineBound_ = false;
    std::vector<VkBuffer> buffers;
    std::vector<VkDeviceSize> offsets, strides;
    for (const Buffer& stream : streams) {
        buffers.push_back(handle(stream));
        offsets.push_back(stream.offset);
        strides.push_back(stream.stride);
    }
    vkCmdBindVertexBuffers2(commands_, 0, buffers.size(), buffers.data(), offsets.data(), nullptr,
                            layout.dynamicStrides ? strides.data() : nullptr);
}

void Recorder::setIndices(const Buffer& indices) {
    vkCmdBindIndexBuffer(commands_, handle(indices), indices.offset,
                         indices.stride == sizeof(uint16_t) ? VK_INDEX_TYPE_UINT16 : VK_INDEX_TYPE_UINT32);
}

void Recorder::setMaterial(VkDescriptorSet material) {
    if (!program().usesMaterial) return;
    vkCmdBindDescriptorSets(commands_, bindPoint_, *layout_->pipeline, gpu::kMaterialSet, 1, &material, 0, nullptr);
}

void Recorder::draw(uint vertices, uint instances, uint firstVertex, uint firstInstance) {
    if (!bindPipeline()) return;
    vkCmdDraw(commands_, vertices, instances, firstVertex, firstInstance);
}

void Recorder::drawIndexed(const VkDrawIndexedIndirectCommand& command) {
    if (!bindPipeline()) return;
    vkCmdDrawIndexed(commands_, command.indexCount, command.instanceCount, command.firstIndex, command.vertexOffset,
                     command.firstInstance);
}

void Recorder::drawIndirect(const Buffer& commands, const Buffer& count) {
    if (!bindPipeline()) return;
    vkCmdDrawIndirectCount(commands_, handle(commands), commands.offset, handle(count), count.offset, commands.rows,
                           commands.stride);
}

void Recorder::drawIndexedIndirect(const Buffer& commands, const Buffer& count) {
    if (!bindPipeline()) return;
    vkCmdDrawIndexedIndirectCount(commands_, handle(commands), commands.offset, handle(count), count.offset,
                                  commands.rows, commands.stride);
}

void Recorder::countSamples(std::string statistic, const std::function<void()>& draws) {
    // Lavapipe loses push constants if a query begins before their pipeline is bound.
    if (!bindPipeline()) return draws();
    samples_.begin(commands_, std::move(statistic));
    draws();
    samples_.end(commands_);
}

void Recorder::startShading() {
    timer_.split(commands_);
}

void Recorder::finishShading() {
    if (!device_.capabilities().isCpu || step_.fetches || dryRun_ != nullptr) return;
    vkCmdEndRendering(commands_);
    gpu::memoryBarrier(commands_, VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT, VK_ACCESS_2_MEMORY_WRITE_BIT,
                       VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT,
                       VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT);
    beginAttachments(/*resuming=*/true);
    pipelineBound_ = false;
}

void Recorder::dispatch(uvec3 groups) {
    for (int axis = 0; axis < 3; ++axis) {
        if (groups[axis] > device_.limits().maxComputeWorkGroupCount[axis]) {
            fail(ErrorKind::limitExceeded,
                 "Pass '{}' has more work than this device can dispatch; use a smaller scene.", step_.pass);
        }
    }
    if (!bindPipeline()) return;
    vkCmdDispatch(commands_, groups.x, groups.y, groups.z);
}

void Recorder::dispatchIndirect(const Buffer& groups) {
    if (!bindPipeline()) return;
    vkCmdDispatchIndirect(commands_, handle(groups), groups.offset);
}

void Recorder::fill(const Buffer& buffer, uint word) {
    vkCmdFillBuffer(commands_, handle(buffer), buffer.offset, buffer.bytes(), word);
}

void Recorder::fill(const Image& image, vec4 value) {
    const gpu::Image& target = this->image(image);
    const VkImageSubresourceRange range = target.range(image.part);
    const VkClearValue clear = clearValue(image.desc.format, value);
    constexpr VkImageLayout kLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    if (gpu::formatInfo(image.desc.format).hasDepth()) {
        vkCmdClearDepthStencilImage(commands_, target.handle(), kLayout, &clear.depthStencil, 1, &range);
    } else {
        vkCmdClearColorImage(commands_, target.handle(), kLayout, &clear.color, 1, &range);
    }
}

void Recorder::copy(const Buffer& from, std::span<const Buffer> to) {
    std::vector<VkBufferCopy> regions;
    uint64_t offset = from.offset;
    for (const Buffer& slice : to) {
        regions.push_back({offset, slice.offset, slice.bytes()});
        offset += slice.bytes();
    }
    vkCmdCopyBuffer(commands_, handle(from), handle(to[0]), regions.size(), regions.data());
}

void Recorder::copy(const Image& from, const Image& to) {
    const VkImageCopy region{layersOf(from), {}, layersOf(to), {}, extentOf(from, from.size())};
    vkCmdCopyImage(commands_, image(from).handle(), VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, image(to).handle(),
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
}

void Recorder::copy(const Image& from, const Buffer& to, uvec2 origin, uvec2 size) {
    const VkBufferImageCopy region{.bufferOffset = to.offset,
                                   .imageSubresource = layersOf(from),
                                   .imageOffset = {static_cast<int>(origin.x), static_cast<int>(origin.y), 0},
                                   .imageExtent = extentOf(from, size)};
    vkCmdCopyImageToBuffer(commands_, image(from).handle(), VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, handle(to), 1,
                           &region);
}

void Recorder::blit(const Image& from, const Image& to) {
    const auto corner = [](const Image& image) {
        return VkOffset3D{static_cast<int>(image.size().x), static_cast<int>(image.size().y), 1};
    };
    const VkImageBlit region{layersOf(from), {{}, corner(from)}, layersOf(to), {{}, corner(to)}};
    vkCmdBlitImage(commands_, image(from).handle(), VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, image(to).handle(),
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region, VK_FILTER_LINEAR);
}

}  // namespace farframe::render
