#pragma once

#include <initializer_list>

#include "render/gpu/pipeline.h"
#include "render/graph/step.h"

namespace farframe::render {

namespace gpu {
class Commands;
class Device;
class DescriptorPool;
}  // namespace gpu

struct Backing;
struct DryRun;
class PassTimer;
class SampleCounter;

struct Rect {
    ivec2 origin{0};
    uvec2 size{0};
};

/// Records one step. Its attachments are begun and its resources bound; what is set here lasts for the step.
class Recorder {
public:
    /// `backings` is by resource. With `dryRun`, draws and dispatches do nothing but compile.
    Recorder(gpu::Device& device, VkCommandBuffer commands, std::span<const Backing> backings, const Step& step,
             SampleCounter& samples, PassTimer& timer, DryRun* dryRun);

    /// `owner` keeps what the step makes for itself.
    void run(gpu::DescriptorPool& descriptors, gpu::Commands& owner);

    const gpu::Program& program() const { return *step_.program; }
    /// The state that the pass declared.
    const gpu::RasterState& declaredState() const { return step_.state; }

    /// Does nothing if the shaders have no such constant.
    void setConstant(std::string_view name, uint value);
    void setTopology(VkPrimitiveTopology topology);
    void setState(const gpu::RasterState& state);
    /// Sets the scissor too.
    void setViewport(const Rect& rect);
    void setScissor(const Rect& rect);
    /// `layout` must be static: pipelines are told apart by its address.
    void setVertices(const gpu::VertexLayout& layout, std::initializer_list<Buffer> streams);
    void setIndices(const Buffer& indices);
    void setMaterial(VkDescriptorSet material);

    template <typename T>
    void push(const T& constants) {
        pushBytes(std::as_bytes(std::span(&constants, 1)));
    }

    void draw(uint vertices, uint instances = 1, uint firstVertex = 0, uint firstInstance = 0);
    void drawIndexed(const VkDrawIndexedIndirectCommand& command);
    /// Rows of VkDrawIndirectCommand, as many as the first word of `count` says. There is no such draw without a count:
    /// lavapipe would go on using that of the last one.
    void drawIndirect(const Buffer& commands, const Buffer& count);
    /// The same for rows of VkDrawIndexedIndirectCommand.
    void drawIndexedIndirect(const Buffer& commands, const Buffer& count);
    /// Adds the samples of `draws` that pass the depth and stencil tests to the frame's statistics. Once a step.
    void countSamples(std::string statistic, const std::function<void()>& draws);
    /// A CPU device works on vertices with one thread, and by itself begins no pixel until a pass's last triangle is
    /// set up. This lets its other threads shade what has been drawn so far. It does nothing on a GPU.
    void startShading();
    /// A CPU device keeps what is set up and not yet shaded in memory, by the gigabyte if the shading lags. This waits
    /// until it has caught up. It does nothing on a GPU, and may not be called while samples are counted.
    void finishShading();
    void dispatch(uvec3 groups);
    void dispatchIndirect(const Buffer& groups);

    void fill(const Buffer& buffer, uint word);
    void fill(const Image& image, vec4 value);
    void copy(const Buffer& from, std::span<const Buffer> to);
    void copy(const Image& from, const Image& to);
    void copy(const Image& from, const Buffer& to, uvec2 origin, uvec2 size);
    void blit(const Image& from, const Image& to);

private:
    VkBuffer handle(const Buffer& buffer) const;
    const gpu::Image& image(const Image& image) const;
    VkRenderingAttachmentInfo attach(const Attachment& attachment, VkImageLayout layout) const;
    void beginRendering(gpu::Commands& owner);
    /// When `resuming`, attachments keep what they hold.
    void beginAttachments(bool resuming);
    void beginFetching(VkImageView color, VkImageView depth, gpu::Commands& owner);
    void bindResources(gpu::DescriptorPool& descriptors);
    /// False if the draw or dispatch is to be left out.
    bool bindPipeline();
    void compileOnly();
    VkRect2D renderArea() const;
    void pushBytes(std::span<const std::byte> bytes);

    gpu::Device& device_;
    VkCommandBuffer commands_;
    std::span<const Backing> backings_;
    const Step& step_;
    SampleCounter& samples_;
    PassTimer& timer_;
    DryRun* dryRun_;
    VkPipelineBindPoint bindPoint_ = VK_PIPELINE_BIND_POINT_GRAPHICS;
    const gpu::ProgramLayout* layout_ = nullptr;
    gpu::PipelineKey key_;
    bool pipelineBound_ = false;
    std::optional<gpu::RasterState> state_;
};

/// What the step declares. Its draws may change the constants, the topology and the vertices.
gpu::PipelineKey pipelineKeyOf(const Step& step, const gpu::Device& device);

/// `value` as the format takes it: converted for an integer format, and as (depth, stencil) for a depth format.
VkClearValue clearValue(Format format, vec4 value);

}  // namespace farframe::render
