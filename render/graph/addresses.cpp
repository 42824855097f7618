#include "render/graph/addresses.h"

#include <algorithm>

#include "render/base/error.h"

namespace farframe::render {
namespace {

void addOnce(std::vector<std::string>& addresses, std::string address) {
    if (std::ranges::find(addresses, address) == addresses.end()) addresses.push_back(std::move(address));
}

gpu::Subresources spanOf(const gpu::Subresources& a, const gpu::Subresources& b) {
    const uint mip = std::min(a.firstMip, b.firstMip);
    const uint layer = std::min(a.firstLayer, b.firstLayer);
    return {mip, std::max(a.firstMip + a.mips, b.firstMip + b.mips) - mip, layer,
            std::max(a.firstLayer + a.layers, b.firstLayer + b.layers) - layer};
}

}  // namespace

Addresses::Addresses(const Graph& graph) : graph_(graph), writes_(graph.resources().size()) {
    for (size_t step = 0; step < graph.steps().size(); ++step) listStep(step);
    for (uint id = 0; id < graph.resources().size(); ++id) listResource(id);
}

void Addresses::listStep(size_t index) {
    const Step& step = graph_.steps()[index];
    if (step.pass.empty()) return;
    if (layout_.passes.empty() || layout_.passes.back().name != step.pass) {
        if (std::ranges::count(layout_.passes, step.pass, &PassInfo::name) != 0) {
            fail(ErrorKind::internal, "The pass '{}' is declared twice, with another between.", step.pass);
        }
        layout_.passes.push_back({.name = step.pass});
    }
    PassInfo& pass = layout_.passes.back();
    if (pass.description.empty()) pass.description = step.description;

    for (const Use& use : step.uses) {
        const Resource& resource = graph_.resources()[use.resource];
        if (resource.name.empty()) continue;
        std::vector<Write>& writes = writes_[use.resource];
        const bool ownVersion = !writes.empty() && writes.back().pass == step.pass;
        if (use.seesEarlierContent && !ownVersion) {
            addOnce(pass.inputs, writes.empty() ? resource.name : resource.name + '@' + writes.back().pass);
        }
        if (use.access.writes == 0) continue;
        if (!ownVersion) {
            writes.push_back({.pass = step.pass, .part = use.part});
            pass.outputs.push_back(resource.name + '@' + step.pass);
            for (const Field& field : resource.meaning.fields) {
                if (!field.alias.empty()) pass.outputs.push_back(field.alias + '@' + step.pass);
            }
        }
        writes.back().stepsBefore = index + 1;
        writes.back().part = spanOf(writes.back().part, use.part);
    }
}

void Addresses::listResource(uint id) {
    const Resource& resource = graph_.resources()[id];
    if (resource.name.empty() || (resource.lifetime == Lifetime::transient && writes_[id].empty())) return;

    BufferInfo buffer{
        .name = resource.name, .isTable = !resource.image, .bytes = resource.bytes(), .meaning = resource.meaning};
    for (const Write& write : writes_[id]) buffer.versions.push_back(write.pass);
    Version last{.resource = id,
                 .stepsBefore = writes_[id].empty() ? graph_.steps().size() : writes_[id].back().stepsBefore};
    if (resource.image) {
        buffer.format = gpu::formatInfo(resource.image->format).name;
        buffer.size = resource.image->size;
        buffer.mips = resource.image->mips;
        buffer.layers = resource.image->layers * resource.image->samples;
        last.written = graph_.imageOf(id).part;
    } else {
        buffer.format = "32-bit words";
        buffer.size = {resource.stride / sizeof(uint), resource.rows};
    }

    const auto list = [&] {
        last.buffer = layout_.buffers.size();
        lastVersions_.push_back(last);
        layout_.buffers.push_back(buffer);
    };
    list();
    for (uint field = 0; field < resource.meaning.fields.size(); ++field) {
        const Field& part = resource.meaning.fields[field];
        if (part.alias.empty()) continue;
        last.field = field;
        buffer.name = part.alias;
        buffer.partOf = resource.name;
        buffer.bytes = 0;
        buffer.meaning = {part.description, {part}};
        list();
    }
}

Version Addresses::resolve(std::string_view address) const {
    const size_t at = address.find('@');
    const auto buffer = std::ranges::find(layout_.buffers, address.substr(0, at), &BufferInfo::name);
    Version version = lastVersions_.at(buffer - layout_.buffers.begin());
    if (at != std::string_view::npos) {
        const Write& write = *std::ranges::find(writes_[version.resource], address.substr(at + 1), &Write::pass);
        version.stepsBefore = write.stepsBefore;
        version.written = write.part;
    }
    return version;
}

}  // namespace farframe::render
