#include "render/scene/import/document.h"

#include <algorithm>

#include "render/base/text.h"
#include "render/scene/import/budget.h"
#include "render/scene/import/container.h"
#include "render/scene/import/data_uri.h"
#include "render/scene/import/meshopt.h"

namespace farframe::render::gltf {
namespace {

/// Points `accessor` at its elements in `view`, which must hold them all.
void placeInView(Accessor& accessor, Bytes view, const Json& owner) {
    const uint64_t offset = owner["byteOffset"].whole(0);
    const uint64_t size = accessor.count == 0 ? 0 : (accessor.count - 1) * accessor.stride + accessor.elementSize();
    if (offset + size > view.size())
        owner.reject("needs {} bytes of a buffer view that has {}", offset + size, view.size());
    accessor.bytes = view.subspan(offset, size);
}

}  // namespace

Document::Document(Json root, size_t fileSize, std::optional<Bytes> binary, const ResourceLoader& loadResource,
                   uint64_t memoryBudget, Warnings& warnings)
    : warnings(warnings), root_(std::move(root)), loadResource_(loadResource), memoryBudget_(memoryBudget) {
    fileBytes_.add(fileSize);
    for (const Json& buffer : root_["buffers"].items())
        buffers_.push_back(loadBuffer(buffer, buffers_.empty() ? binary : std::nullopt));
    decodedBytes_ = Tally(decodedBytesLimit(fileBytes_.total()));
}

void Document::reserve(uint64_t count, uint64_t bytesEach) {
    decodedBytes_.add(count, bytesEach);
    checkMemory("A part of the scene", count * bytesEach, memoryBudget_);
}

std::optional<Bytes> Document::resource(const Json& uri) {
    const std::string_view text = uri.text();
    const auto [entry, isNew] = resources_.try_emplace(text);
    if (!isNew) return entry->second;
    if (isDataUri(text)) {
        auto content = decodeDataUri(text);
        if (!content) uri.reject("is not a well-formed data URI");
        entry->second = keep(std::move(*content));
    } else if (auto file = loadResource_ ? loadResource_(std::string(text)) : std::nullopt) {
        fileBytes_.add(file->size());
        entry->second = keep(std::move(*file));
    }
    return entry->second;
}

std::optional<Bytes> Document::loadBuffer(const Json& buffer, std::optional<Bytes> binary) {
    const Json uri = buffer["uri"];
    const std::optional<Bytes> bytes = uri ? resource(uri) : binary;
    if (!bytes) {
        // Compressed files declare a buffer for their decoded views, which need not exist.
        if (!uri || meshoptExtension(buffer)["fallback"].boolean(false)) return std::nullopt;
        fail(ErrorKind::notFound, "The scene's buffer {} is missing; put that file beside the scene.",
             quote(uri.text()));
    }
    if (uri) refuseGitLfsPointer(uri.text(), *bytes);
    if (!buffer["byteLength"]) {
        warnings.add("{} has no byteLength; all of its data is used.", buffer.path());
        return bytes;
    }
    const uint length = buffer["byteLength"].whole();
    if (length > bytes->size()) buffer.reject("is cut short, at {} of {} bytes", bytes->size(), length);
    return bytes->first(length);
}

Bytes Document::slice(const Json& range) const {
    const std::optional<Bytes>& buffer = buffers_[range["buffer"].indexInto(root_["buffers"])];
    if (!buffer) range.reject("lies in a buffer that has no data");
    const uint64_t offset = range["byteOffset"].whole(0), length = range["byteLength"].whole();
    if (offset + length > buffer->size())
        range.reject("ends at byte {} of a buffer that has {}", offset + length, buffer->size());
    return buffer->subspan(offset, length);
}

Bytes Document::decompress(const Json& compression) {
    const Bytes source = slice(compression);
    reserve(compression["count"].whole(), compression["byteStride"].whole());
    return keep(decodeMeshopt(compression, source));
}

Bytes Document::view(const Json& index) {
    const uint position = index.indexInto(root_["bufferViews"]);
    if (const auto known = views_.find(position); known != views_.end()) return known->second;
    const Json view = root_["bufferViews"].at(position);
    const Json compression = meshoptExtension(view);
    return views_[position] = compression ? decompress(compression) : slice(view);
}

const Accessor& Document::accessor(const Json& index) {
    const uint position = index.indexInto(root_["accessors"]);
    if (const auto known = accessors_.find(position); known != accessors_.end()) return known->second;
    const Json json = root_["accessors"].at(position);
    Accessor accessor = Accessor::zeros(json);
    if (const Json viewIndex = json["bufferView"]) {
        constexpr size_t kWidestStride = 1 << 16;
        const Json stride = viewIndex.itemOf(root_["bufferViews"])["byteStride"];
        accessor.stride = stride.whole(0) != 0 ? stride.whole() : accessor.elementSize();
        if (accessor.stride < accessor.elementSize() || accessor.stride > kWidestStride)
            stride.reject("does not suit the {}-byte elements of {}", accessor.elementSize(), json.path());
        placeInView(accessor, view(viewIndex), json);
    }
    if (const Json sparse = json["sparse"]) accessor = withSparseValues(accessor, sparse);
    return accessors_.emplace(position, std::move(accessor)).first->second;
}

Accessor Document::withSparseValues(const Accessor& base, const Json& sparse) {
    Accessor indices{sparse["indices"], sparse["count"].whole(), 1, componentTypeOf(sparse["indices"])};
    Accessor values{sparse["values"], indices.count, base.components, base.type};
    for (Accessor* part : {&indices, &values}) {
        part->stride = part->elementSize();
        placeInView(*part, view(part->json["bufferView"]), part->json);
    }

    const size_t size = base.elementSize();
    reserve(base.count + indices.count, size);
    std::vector<std::byte> dense(base.count * size);
    for (size_t i = 0; i < base.count; ++i) std::memcpy(&dense[i * size], base.element(i), size);
    const std::vector<uint> positions = indices.readIndices(base.count);
    for (size_t i = 0; i < positions.size(); ++i) std::memcpy(&dense[positions[i] * size], values.element(i), size);

    Accessor result = base;
    result.bytes = keep(std::move(dense));
    result.stride = size;
    return result;
}

}  // namespace farframe::render::gltf
