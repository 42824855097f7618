#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "render/gpu/constants.h"
#include "render/gpu/program.h"
#include "render/gpu/raster_state.h"
#include "render/gpu/sampler.h"
#include "render/graph/resource.h"

namespace farframe::render {

class Recorder;

/// How a step touches a resource.
struct Access {
    VkPipelineStageFlags2 stages = 0;
    VkAccessFlags2 reads = 0;
    VkAccessFlags2 writes = 0;
    VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED;  // of images
};

struct Use {
    uint resource = 0;
    gpu::Subresources part;
    Access access;
    bool seesEarlierContent = true;
};

struct Binding {
    const gpu::ShaderBinding* slot = nullptr;
    std::variant<Image, Buffer> resource;
    gpu::Sampler sampler;
    bool stencil = false;  // which aspect of a depth and stencil image
};

struct Attachment {
    Image image;
    VkAttachmentLoadOp load = VK_ATTACHMENT_LOAD_OP_LOAD;
    VkClearValue clear{};
    gpu::Blend blend;
    bool readOnly = false;
};

/// One dispatch, one set of draws into the same attachments, or one transfer. A pass is one step, or several in a
/// row under one name.
struct Step {
    std::string pass;  // empty for the graph's own steps, which are not listed
    std::string description;
    bool skipped = false;
    std::vector<Use> uses;

    const gpu::Program* program = nullptr;
    std::vector<Binding> bindings;
    std::vector<std::optional<Attachment>> colors;  // by location
    std::optional<Attachment> depth;
    uvec2 extent{0};  // of the attachments, or of the first image that a compute shader writes
    gpu::Constants constants;
    std::vector<std::byte> pushed;
    gpu::RasterState state;
    bool depthClamp = false;
    bool fetches = false;  // see Pass::fetch

    std::function<void(Recorder&)> record;
};

}  // namespace farframe::render
