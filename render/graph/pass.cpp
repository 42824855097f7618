#include "render/graph/pass.h"

#include <algorithm>

#include "render/base/error.h"
#include "render/graph/graph.h"
#include "render/graph/recorder.h"

namespace farframe::render {
namespace {

constexpr Access kCopySource{VK_PIPELINE_STAGE_2_TRANSFER_BIT, VK_ACCESS_2_TRANSFER_READ_BIT, 0,
                             VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
constexpr Access kCopyDestination{VK_PIPELINE_STAGE_2_TRANSFER_BIT, 0, VK_ACCESS_2_TRANSFER_WRITE_BIT,
                                  VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL};
constexpr Access kColorAttachment{VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
                                  VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT, VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
                                  VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
constexpr Access kFetchedAttachment{kColorAttachment.stages | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT,
                                    kColorAttachment.reads | VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT,
                                    kColorAttachment.writes, VK_IMAGE_LAYOUT_GENERAL};
constexpr Access kDepthAttachment{
    VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
    VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT, VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
    VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
constexpr Access kIndirect{VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT};
constexpr Access kDrawInput{
    VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT | VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT,
    VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT | VK_ACCESS_2_INDEX_READ_BIT | VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT};

VkPipelineStageFlags2 pipelineStages(const gpu::ShaderBinding& slot) {
    const auto stage = [&](VkShaderStageFlags shader, VkPipelineStageFlags2 pipeline) {
        return (slot.stages & shader) != 0 ? pipeline : 0;
    };
    return stage(VK_SHADER_STAGE_VERTEX_BIT, VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT) |
           stage(VK_SHADER_STAGE_FRAGMENT_BIT, VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT) |
           stage(VK_SHADER_STAGE_COMPUTE_BIT, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT);
}

Access storageWrite(const gpu::ShaderBinding& slot) {
    return {pipelineStages(slot), VK_ACCESS_2_SHADER_READ_BIT, VK_ACCESS_2_SHADER_WRITE_BIT, VK_IMAGE_LAYOUT_GENERAL};
}

}  // namespace

Pass::Pass(Graph& graph, std::string name, const gpu::Program* program)
    : graph_(graph), step_{.pass = std::move(name), .program = program} {
    if (program == nullptr) return;
    step_.bindings.reserve(program->bindings.size());
    step_.uses.reserve(program->bindings.size() + program->outputs.size() + 1);
}

Pass& Pass::about(std::string description) {
    step_.description = std::move(description);
    return *this;
}

Pass& Pass::when(bool needed) {
    step_.skipped = !needed;
    return *this;
}

const gpu::ShaderBinding* Pass::slot(std::string_view name) const {
    const auto binding = step_.program->bindings.find(name);
    if (binding == step_.program->bindings.end()) {
        fail(ErrorKind::internal, "Pass '{}' binds '{}', which {} does not declare.", step_.pass, name,
             step_.program->name);
    }
    return binding->second.stages != 0 ? &binding->second : nullptr;
}

void Pass::add(const Image& image, const Access& access, bool seesEarlierContent) {
    step_.uses.push_back({image.id, image.part, access, seesEarlierContent});
    if (access.writes != 0 && step_.extent == uvec2(0)) step_.extent = image.size();
}

void Pass::add(const Buffer& buffer, const Access& access, bool seesEarlierContent) {
    step_.uses.push_back({buffer.id, {}, {access.stages, access.reads, access.writes}, seesEarlierContent});
}

Pass& Pass::sample(std::string_view name, const std::optional<Image>& image, const gpu::Sampler& sampler,
                   bool stencil) {
    if (const gpu::ShaderBinding* binding = slot(name)) {
        const Image bound = image ? *image : graph_.placeholder(*binding);
        add(bound,
            {pipelineStages(*binding), VK_ACCESS_2_SHADER_READ_BIT, 0, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL});
        step_.bindings.push_back({binding, bound, sampler, stencil && image});
    }
    return *this;
}

Pass& Pass::read(std::string_view name, const std::optional<Image>& image, const gpu::Sampler& sampler) {
    return sample(name, image, sampler, false);
}

Pass& Pass::readStencil(std::string_view name, const std::optional<Image>& depthStencil) {
    return sample(name, depthStencil, kNearest, true);
}

Pass& Pass::read(std::string_view name, const std::optional<Buffer>& buffer) {
    if (const gpu::ShaderBinding* binding = slot(name)) {
        const bool uniform = binding->type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
        const Buffer bound = buffer && buffer->rows > 0
                                 ? *buffer
                                 : graph_.upload(std::vector<std::byte>(std::max<size_t>(binding->declaredBytes, 256)));
        add(bound, {pipelineStages(*binding), uniform ? VK_ACCESS_2_UNIFORM_READ_BIT : VK_ACCESS_2_SHADER_READ_BIT});
        step_.bindings.push_back({binding, bound});
    }
    return *this;
}

Pass& Pass::output(std::string_view name, const Attachment& attachment) {
    const bool seesEarlierContent = attachment.load == VK_ATTACHMENT_LOAD_OP_LOAD;
    if (const auto output = step_.program->outputs.find(name); output != step_.program->outputs.end()) {
        step_.colors.resize(std::max<size_t>(step_.colors.size(), output->second + 1));
        step_.colors[output->second] = attachment;
        step_.extent = attachment.image.size();
        add(attachment.image, kColorAttachment, seesEarlierContent);
    } else if (const gpu::ShaderBinding* binding = slot(name)) {
        add(attachment.image, storageWrite(*binding), seesEarlierContent);
        step_.bindings.push_back({binding, attachment.image});
    }
    return *this;
}

Pass& Pass::write(std::string_view name, const Image& image) {
    return output(name, {.image = image, .load = VK_ATTACHMENT_LOAD_OP_DONT_CARE});
}

Pass& Pass::modify(std::string_view name, const Image& image, const Blend& blend) {
    return output(name, {.image = image, .blend = blend});
}

Pass& Pass::clear(std::string_view name, const std::optional<Image>& image, vec4 value, const Blend& blend) {
    const auto location = step_.program->outputs.find(name);
    if (location == step_.program->outputs.end())
        fail(ErrorKind::internal, "Pass '{}' clears '{}', which is no fragment output.", step_.pass, name);
    if (image) return output(name, {*image, VK_ATTACHMENT_LOAD_OP_CLEAR, clearValue(image->desc.format, value), blend});
    cutOutputs_ |= 1U << location->second;
    return *this;
}

Pass& Pass::fetch(std::string_view name, const Image& image) {
    step_.fetches = true;
    step_.colors = {Attachment{.image = image}};
    step_.bindings.push_back({slot(name), image});
    add(image, kFetchedAttachment);
    return *this;
}

Pass& Pass::output(std::string_view name, const Buffer& buffer, bool seesEarlierContent) {
    if (const gpu::ShaderBinding* binding = slot(name)) {
        add(buffer, storageWrite(*binding), seesEarlierContent);
        step_.bindings.push_back({binding, buffer});
    }
    return *this;
}

Pass& Pass::write(std::string_view name, const Buffer& buffer) {
    return output(name, buffer, false);
}

Pass& Pass::modify(std::string_view name, const Buffer& buffer) {
    return output(name, buffer, true);
}

Pass& Pass::attachDepth(const Attachment& attachment) {
    Access access = kDepthAttachment;
    if (attachment.readOnly) access.writes = 0;
    step_.depth = attachment;
    step_.extent = attachment.image.size();
    add(attachment.image, access, attachment.load == VK_ATTACHMENT_LOAD_OP_LOAD);
    return *this;
}

Pass& Pass::clearDepth(const Image& depth) {
    return attachDepth({.image = depth, .load = VK_ATTACHMENT_LOAD_OP_CLEAR});
}

Pass& Pass::modifyDepth(const Image& depth) {
    return attachDepth({.image = depth});
}

Pass& Pass::testDepth(const Image& depth) {
    return attachDepth({.image = depth, .readOnly = true});
}

Pass& Pass::clampDepth() {
    step_.depthClamp = true;
    return *this;
}

Pass& Pass::state(const RasterState& state) {
    step_.state = state;
    return *this;
}

Pass& Pass::drawFrom(const Buffer& buffer) {
    add(buffer, kDrawInput);
    return *this;
}

Pass& Pass::pushBytes(std::span<const std::byte> bytes) {
    if (bytes.size() != step_.program->pushBytes) {
        fail(ErrorKind::internal, "Pass '{}' pushes {} bytes, and {} declares {}.", step_.pass, bytes.size(),
             step_.program->name, step_.program->pushBytes);
    }
    step_.pushed.assign(bytes.begin(), bytes.end());
    return *this;
}

Pass& Pass::constantBits(std::string_view name, uint bits) {
    const auto constant = step_.program->constants.find(name);
    if (constant == step_.program->constants.end()) {
        fail(ErrorKind::internal, "Pass '{}' sets '{}', which {} does not declare.", step_.pass, name,
             step_.program->name);
    }
    step_.constants.set(constant->second, bits);
    return *this;
}

void Pass::finish(std::function<void(Recorder&)> record) {
    if (step_.program != nullptr) {
        for (const auto& [name, binding] : step_.program->bindings) {
            if (binding.stages != 0 && std::ranges::count(step_.bindings, &binding, &Binding::slot) != 1) {
                fail(ErrorKind::internal, "Pass '{}' must bind '{}' of {} once.", step_.pass, name,
                     step_.program->name);
            }
        }
        for (const auto& [name, location] : step_.program->outputs) {
            const bool hasTarget = location < step_.colors.size() && step_.colors[location];
            if (!hasTarget && (cutOutputs_ >> location & 1) == 0) {
                fail(ErrorKind::internal, "Pass '{}' must give the output '{}' of {} a target.", step_.pass, name,
                     step_.program->name);
            }
        }
    }
    step_.record = std::move(record);
    graph_.add(std::move(step_));
}

void Pass::dispatch() {
    if (step_.program->isCompute()) {
        dispatch(step_.extent.x, step_.extent.y);
    } else {
        step_.state.depthWrite = false;
        draw(3);
    }
}

void Pass::dispatch(uint x, uint y, uint z) {
    const uvec3 group = step_.program->groupSize;
    dispatchGroups(divideRoundingUp(x, group.x), divideRoundingUp(y, group.y), divideRoundingUp(z, group.z));
}

void Pass::dispatchGroups(uint x, uint y, uint z) {
    finish([=](Recorder& recorder) { recorder.dispatch({x, y, z}); });
}

void Pass::dispatchIndirect(const Buffer& groups) {
    add(groups, kIndirect);
    finish([=](Recorder& recorder) { recorder.dispatchIndirect(groups); });
}

void Pass::draw(uint vertices, uint instances) {
    finish([=](Recorder& recorder) { recorder.draw(vertices, instances); });
}

void Pass::draw(std::function<void(Recorder&)> record) {
    finish(std::move(record));
}

void Pass::fill(const Buffer& buffer, uint word) {
    add(buffer, kCopyDestination, false);
    finish([=](Recorder& recorder) { recorder.fill(buffer, word); });
}

void Pass::fill(const Image& image, vec4 value) {
    add(image, kCopyDestination, false);
    finish([=](Recorder& recorder) { recorder.fill(image, value); });
}

void Pass::copy(const Buffer& from, const Buffer& to) {
    add(from, kCopySource);
    add(to, kCopyDestination, false);
    finish([=](Recorder& recorder) { recorder.copy(from, {&to, 1}); });
}

void Pass::scatter(const Buffer& from, std::vector<Buffer> to) {
    add(from, kCopySource);
    add(to.at(0), kCopyDestination);
    finish([from, to = std::move(to)](Recorder& recorder) { recorder.copy(from, to); });
}

void Pass::copy(const Image& from, const Image& to) {
    add(from, kCopySource);
    add(to, kCopyDestination, false);
    finish([=](Recorder& recorder) { recorder.copy(from, to); });
}

void Pass::copy(const Image& from, const Buffer& to, uvec2 origin, std::optional<uvec2> size) {
    add(from, kCopySource);
    add(to, kCopyDestination, false);
    finish([=](Recorder& recorder) { recorder.copy(from, to, origin, size.value_or(from.size())); });
}

void Pass::blit(const Image& from, const Image& to) {
    add(from, kCopySource);
    add(to, kCopyDestination, false);
    finish([=](Recorder& recorder) { recorder.blit(from, to); });
}

}  // namespace farframe::render
