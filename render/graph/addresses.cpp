#include "render/graph/addresses.h"

#include <algorithm>

#include "render/base/archive.h"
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

/// All that Addresses reads of a graph.
void writeShape(const Graph& graph, const ByteSink& sink) {
    ArchiveWriter write(sink);
    write(graph.steps().size());
    for (const Step& step : graph.steps()) {
        write(step.pass);
        if (step.pass.empty()) continue;
        write(step.description);
        write(step.uses.size());
        for (const Use& use : step.uses) {
            const std::array<uint, 7> words{use.resource,          use.part.firstMip, use.part.mips,
                                            use.part.firstLayer,   use.part.layers,   use.access.writes != 0,
                                            use.seesEarlierContent};
            sink(std::as_bytes(std::span(words)));
        }
    }
    for (const Resource& resource : graph.resources()) {
        write(resource.name);
        if (resource.name.empty()) continue;
        write(resource.meaning);
        write(resource.image);
        write(resource.lifetime);
        write(uvec2(resource.rows, resource.stride));
    }
}

}  // namespace

Addresses::Addresses(const Graph& graph) : writes_(graph.resources().size()) {
    for (size_t step = 0; step < graph.steps().size(); ++step) listStep(graph, step);
    for (uint id = 0; id < graph.resources().size(); ++id) listResource(graph, id);
    writeShape(graph,
               [&](std::span<const std::byte> bytes) { shape_.insert(shape_.end(), bytes.begin(), bytes.end()); });
}

bool Addresses::fit(const Graph& graph) const {
    std::span<const std::byte> rest = shape_;
    bool same = true;
    writeShape(graph, [&](std::span<const std::byte> bytes) {
        same = same && bytes.size() <= rest.size() && std::memcmp(bytes.data(), rest.data(), bytes.size()) == 0;
        if (same) rest = rest.subspan(bytes.size());
    });
    return same && rest.empty();
}

void Addresses::listStep(const Graph& graph, size_t index) {
    const Step& step = graph.steps()[index];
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
        const Resource& resource = graph.resources()[use.resource];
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

void Addresses::listResource(const Graph& graph, uint id) {
    const Resource& resource = graph.resources()[id];
    if (resource.name.empty() || (resource.lifetime == Lifetime::transient && writes_[id].empty())) return;

    BufferInfo buffer{
        .name = resource.name, .isTable = !resource.image, .bytes = resource.bytes(), .meaning = resource.meaning};
    for (const Write& write : writes_[id]) buffer.versions.push_back(write.pass);
    Version last{.resource = id,
                 .stepsBefore = writes_[id].empty() ? graph.steps().size() : writes_[id].back().stepsBefore};
    if (resource.image) {
        buffer.format = gpu::formatInfo(resource.image->format).name;
        buffer.size = resource.image->size;
        buffer.mips = resource.image->mips;
        buffer.layers = resource.image->layers * resource.image->samples;
        last.written = graph.imageOf(id).part;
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
