#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "render/scene/import/accessor.h"
#include "render/scene/import/bytes.h"
#include "render/scene/import/import.h"
#include "render/scene/import/json.h"
#include "render/scene/import/limits.h"
#include "render/scene/import/warnings.h"

namespace farframe::render::gltf {

/// A glTF file being read: its JSON, and checked access to the bytes behind it. The bytes that it
/// hands out live as long as it does.
class Document {
public:
    /// Loads the buffers. `binary` is a GLB's own.
    Document(Json root, size_t fileSize, std::optional<Bytes> binary, const ResourceLoader& loadResource,
             uint64_t memoryBudget, Warnings& warnings);

    /// One of the top-level properties.
    Json operator[](std::string_view key) const { return root_[key]; }
    Json extension(std::string_view name) const { return root_.extension(name); }

    /// A data URI's content, or the file that a URI names if there is one.
    std::optional<Bytes> resource(const Json& uri);
    /// The buffer view that `index` refers to, decompressed.
    Bytes view(const Json& index);
    /// The accessor that `index` refers to, with its sparse values in place.
    const Accessor& accessor(const Json& index);

    /// To be called before allocating anything whose size the file chooses.
    void reserve(uint64_t count, uint64_t bytesEach);

    Warnings& warnings;

private:
    std::optional<Bytes> loadBuffer(const Json& buffer, std::optional<Bytes> binary);
    Bytes slice(const Json& range) const;
    Bytes decompress(const Json& compression);
    Accessor withSparseValues(const Accessor& base, const Json& sparse);
    Bytes keep(Array<std::byte> bytes) { return storage_.emplace_back(std::move(bytes)).span(); }

    Json root_;
    const ResourceLoader& loadResource_;
    uint64_t memoryBudget_;
    Tally fileBytes_{kFileBytes};
    Tally decodedBytes_{decodedBytesLimit(0)};
    std::deque<Array<std::byte>> storage_;
    std::map<std::string_view, std::optional<Bytes>> resources_;
    std::vector<std::optional<Bytes>> buffers_;
    std::map<uint, Bytes> views_;
    std::map<uint, Accessor> accessors_;
};

}  // namespace farframe::render::gltf
