#include "render/graph/graph.h"

#include <algorithm>

#include "render/base/error.h"
#include "render/gpu/buffer.h"
#include "render/gpu/image.h"
#include "render/graph/shaders.h"

namespace farframe::render {
namespace {

constexpr uint kUploadResource = 0;
// Room for the hall's frame, since growing moves all that has been declared.
constexpr size_t kUsualSteps = 256, kUsualUploadBytes = 64 << 10;

/// The copies that Graph::readBack has under way.
struct ReadBacks {
    std::shared_ptr<const HostCopy> older;
    std::shared_ptr<const HostCopy> newer;
};

void checkMeaning(const Resource& resource) {
    uint described = 0;
    for (const Field& field : resource.meaning.fields) described += field.storedChannels();
    const bool fits = resource.image ? described <= gpu::formatInfo(resource.image->format).channels
                                     : described * sizeof(uint) == resource.stride;
    if (resource.meaning.description.empty() || described == 0 || !fits) {
        fail(ErrorKind::internal, "The meaning of '{}' needs a description, and fields that fit its storage.",
             resource.name);
    }
}

Meaning inRadianceUnit(Meaning meaning, float unit) {
    for (Field& field : meaning.fields) {
        if (field.look == Look::radiance) field.scale *= unit;
    }
    return meaning;
}

}  // namespace

GraphMemory GraphMemory::purePart(Purity least) const {
    GraphMemory part = *this;
    const auto isLessPure = [&](const auto& entry) { return entry.second.purity < least; };
    std::erase_if(part.resources, isLessPure);
    std::erase_if(part.states, isLessPure);
    return part;
}

GraphMemory GraphMemory::forAnotherLayout() const {
    GraphMemory part = *this;
    std::erase_if(part.resources, [](const auto& entry) {
        return !entry.second.isHistory && entry.second.purity != Purity::everywhere;
    });
    std::erase_if(part.states, [](const auto& entry) { return entry.second.value.type() == typeid(ReadBacks); });
    return part;
}

Graph::Graph(GraphMemory previous, bool cut) : previous_(std::move(previous)), cut_(cut) {
    steps_.reserve(kUsualSteps);
    resources_.reserve(kUsualSteps);
    uploads_.reserve(kUsualUploadBytes);
    resources_.push_back({.lifetime = Lifetime::upload});
}

Pass Graph::pass(std::string_view name, const gpu::Shader& shader) {
    if (shader.stage == gpu::ShaderStage::fragment) return pass(name, shaders::fullscreen_vert, shader);
    return {*this, scoped(name), &gpu::link(shader)};
}

Pass Graph::pass(std::string_view name, const gpu::Shader& vertex, const gpu::Shader& fragment) {
    return {*this, scoped(name), &gpu::link(vertex, &fragment)};
}

Pass Graph::pass(std::string_view name) {
    return {*this, scoped(name), nullptr};
}

uint Graph::declare(std::string_view name, Resource resource) {
    resource.name = scoped(name);
    resource.purity = purity_;
    if (!name.empty()) {
        checkMeaning(resource);
        if (std::ranges::count(resources_, resource.name, &Resource::name) != 0) {
            fail(ErrorKind::internal, "The resource '{}' is declared twice.", resource.name);
        }
        for (Field& field : resource.meaning.fields) field.alias = scoped(field.alias);
    }
    // Vulkan has no empty buffers.
    if (!resource.image) resource.rows = std::max(resource.rows, 1U);
    resources_.push_back(std::move(resource));
    return resources_.size() - 1;
}

const GraphMemory::Persistent* Graph::remembered(const std::string& key, const Resource& resource) const {
    const auto known = previous_.resources.find(key);
    if (known == previous_.resources.end()) return nullptr;
    return known->second.image == resource.image && known->second.bytes == resource.bytes() ? &known->second : nullptr;
}

Cached<uint> Graph::declareCached(std::string_view name, Resource resource) {
    resource.lifetime = Lifetime::persistent;
    if (resource.key.empty()) resource.key = scoped(name);
    const uint id = declare(name, std::move(resource));
    const Resource& declared = resources_[id];
    const bool valid = remembered(declared.key, declared) != nullptr;
    next_.resources[declared.key] = {declared.image, declared.bytes(), purity_};
    if (!valid) zero(id);
    return {id, valid};
}

History<uint> Graph::declareHistory(std::string_view name, Resource resource) {
    const std::string key = scoped(name);
    const GraphMemory::Persistent* last = remembered(key, resource);
    const bool odd = last != nullptr && !last->odd;
    next_.resources[key] = {resource.image, resource.bytes(), Purity::none, true, odd};

    resource.lifetime = Lifetime::persistent;
    resource.key = key + (odd ? "#1" : "#0");
    const uint current = declare(name, resource);
    resource.key = key + (odd ? "#0" : "#1");
    resource.meaning.description = fmt::format("What `{}` held at the end of the frame before.", key);
    for (Field& field : resource.meaning.fields) field.alias.clear();
    const uint previous = declare(fmt::format("previous_{}", name), std::move(resource));
    resources_[current].twin = previous;
    resources_[previous].twin = current;

    const bool valid = last != nullptr && !cut_;
    if (!valid) {
        zero(current);
        zero(previous);
    }
    return {current, previous, valid};
}

Image Graph::image(std::string_view name, const ImageDesc& desc, Meaning meaning) {
    return imageOf(declare(name, {.meaning = inRadianceUnit(std::move(meaning), radianceUnit_), .image = desc}));
}

History<Image> Graph::history(std::string_view name, const ImageDesc& desc, const Meaning& meaning) {
    const History<uint> ids = declareHistory(name, {.meaning = inRadianceUnit(meaning, radianceUnit_), .image = desc});
    return {imageOf(ids.current), imageOf(ids.previous), ids.valid};
}

Cached<Image> Graph::cached(std::string_view name, const ImageDesc& desc, Meaning meaning, Upkeep upkeep) {
    const Cached<uint> id = declareCached(name, {.meaning = std::move(meaning), .image = desc, .upkeep = upkeep});
    return {imageOf(id.resource), id.valid};
}

Image Graph::import(std::string_view name, std::shared_ptr<const gpu::Image> image, Meaning meaning) {
    const auto known = std::ranges::find(resources_, image, &Resource::importedImage);
    if (known != resources_.end()) return imageOf(known - resources_.begin());
    const ImageDesc desc = image->desc();
    return imageOf(declare(name, {.meaning = std::move(meaning),
                                  .lifetime = Lifetime::imported,
                                  .image = desc,
                                  .importedImage = std::move(image)}));
}

Image Graph::published(std::string_view name, const ImageDesc& desc, Meaning meaning, Publish publish) {
    return imageOf(declare(name, {.meaning = std::move(meaning),
                                  .lifetime = Lifetime::published,
                                  .image = desc,
                                  .publish = std::move(publish)}));
}

Image Graph::supersede(const Image& image, std::string_view newName) {
    Resource& old = resources_[image.id];
    Meaning meaning = old.meaning;
    std::string* name = &old.name;
    if (Field& first = old.meaning.fields[0]; !first.alias.empty()) {
        meaning = {first.description, {first}};
        meaning.fields[0].alias.clear();
        name = &first.alias;
    }
    const std::string taken = std::exchange(*name, scoped(newName));
    return imageOf(declare(taken, {.meaning = std::move(meaning), .image = image.desc}));
}

Buffer Graph::input(std::shared_ptr<const gpu::Buffer> buffer, uint stride) {
    const auto rows = static_cast<uint>(buffer->size() / stride);
    return bufferOf(declare(
        {}, {.lifetime = Lifetime::imported, .rows = rows, .stride = stride, .importedBuffer = std::move(buffer)}));
}

Buffer Graph::uploadBytes(std::span<const std::byte> bytes, uint stride) {
    const uint64_t offset = gpu::alignUp(uploads_.size(), gpu::kSafeAlignment);
    uploads_.resize(offset);
    uploads_.insert(uploads_.end(), bytes.begin(), bytes.end());
    return {kUploadResource, offset, static_cast<uint>(bytes.size() / stride), stride};
}

Image Graph::imageOf(uint resource) const {
    const ImageDesc& desc = *resources_[resource].image;
    return {resource, desc, {0, desc.mips, 0, desc.arrayLayers()}};
}

Buffer Graph::bufferOf(uint resource) const {
    return {resource, 0, resources_[resource].rows, resources_[resource].stride};
}

Image Graph::placeholder(const gpu::ShaderBinding& binding) {
    ImageDesc desc{.format = binding.integer ? Format::r32u : Format::rgba8};
    if (binding.comparesDepth || binding.multisampled) desc.format = Format::d32f;
    if (binding.multisampled) desc.samples = 4;
    if (binding.viewType == VK_IMAGE_VIEW_TYPE_3D) desc.shape = Shape::volume;
    if (binding.viewType == VK_IMAGE_VIEW_TYPE_CUBE || binding.viewType == VK_IMAGE_VIEW_TYPE_CUBE_ARRAY) {
        desc.shape = Shape::cube;
        desc.layers = 6;
    }
    const std::string key =
        fmt::format("#placeholder {} {} {}", static_cast<int>(desc.format), static_cast<int>(desc.shape), desc.samples);
    const Pure impure(*this, Purity::none);  // any pass may be the first to ask for it
    if (!placeholders_.contains(key)) placeholders_[key] = declareCached({}, {.image = desc, .key = key}).resource;
    return imageOf(placeholders_[key]);
}

Buffer Graph::scratch(uint rows, uint stride, std::shared_ptr<HostCopy> hostCopy) {
    const Lifetime lifetime = hostCopy ? Lifetime::host : Lifetime::transient;
    if (hostCopy) hostCopy->size = uint64_t{rows} * stride;
    return bufferOf(
        declare({}, {.lifetime = lifetime, .rows = rows, .stride = stride, .hostCopy = std::move(hostCopy)}));
}

void Graph::zero(uint resource) {
    if (resources_[resource].image) {
        pass({}).fill(imageOf(resource));
    } else {
        pass({}).fill(bufferOf(resource));
    }
}

void Graph::add(Step step) {
    for (const Use& use : step.uses) {
        const Resource& resource = resources_[use.resource];
        if (use.access.writes != 0 &&
            (resource.lifetime == Lifetime::imported || resource.lifetime == Lifetime::upload)) {
            fail(ErrorKind::internal, "Pass '{}' writes to '{}', which is read-only.", step.pass, resource.name);
        }
    }
    steps_.push_back(std::move(step));
}

void Graph::reorder(const std::vector<size_t>& order) {
    // Most frames tap only their last picture, so few steps move.
    size_t first = 0;
    while (first < order.size() && order[first] == first) ++first;
    std::vector<Step> rest;
    rest.reserve(order.size() - first);
    for (const size_t step : std::span(order).subspan(first)) rest.push_back(std::move(steps_[step]));
    std::ranges::move(rest, std::span(steps_).subspan(first).begin());
}

std::any& Graph::recall(std::string_view name) {
    const std::string key = scoped(name);
    next_.states.insert(previous_.states.extract(key));
    GraphMemory::State& state = next_.states[key];
    state.purity = purity_;
    return state.value;
}

std::shared_ptr<HostCopy> Graph::copyToHost(const Buffer& buffer) {
    auto copy = std::make_shared<HostCopy>();
    const Buffer onHost = scratch(buffer.rows, buffer.stride, copy);
    resources_[onHost.id].incidental = true;
    pass({}).copy(buffer, onHost);
    return copy;
}

void Graph::report(const Buffer& buffer, std::function<void(const HostCopy&, FrameReport&)> add) {
    lateReports_.emplace_back([copy = copyToHost(buffer), add = std::move(add)](FrameReport& report) {
        if (copy->buffer) add(*copy, report);
    });
}

void Graph::readBack(std::string_view name, const Buffer& buffer) {
    auto& copies = state<ReadBacks>(fmt::format("{}#readback", name));
    copies.older = std::exchange(copies.newer, copyToHost(buffer));
}

std::shared_ptr<const HostCopy> Graph::arrived(std::string_view name) {
    return state<ReadBacks>(fmt::format("{}#readback", name)).older;
}

Graph::Scope::Scope(Graph& graph, std::string_view name) : graph_(graph), outerLength_(graph.scope_.size()) {
    graph.scope_.append(name).append("/");
}

}  // namespace farframe::render
