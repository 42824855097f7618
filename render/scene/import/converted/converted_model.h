#pragma once

#include <map>
#include <memory>
#include <nlohmann/json.hpp>

#include "render/scene/import/bytes.h"
#include "render/scene/import/import.h"
#include "render/scene/import/warnings.h"

namespace farframe::render::gltf {

/// A glTF document that is put together in memory from a file of another format.
class ConvertedModel {
public:
    using Tree = nlohmann::json;

    ConvertedModel(const std::string& name, const ResourceLoader& loadResource, const ImportOptions& options)
        : name(name), options(options), loadResource_(loadResource) {}

    /// Adds an item to one of the top-level arrays, and returns its index.
    size_t add(const char* list, Tree item);
    /// Returns an accessor's index.
    size_t addFloats(std::vector<float> values, uint components);
    /// Returns a primitive's JSON. Points need no indices. Colours are linear, and UVs have their origin at the bottom.
    Tree addPrimitive(Primitive primitive);

    /// A file that the model names: as it is spelled, or else by its short key.
    std::optional<Array<std::byte>> findFile(std::string_view reference) const;
    /// Returns an image's index, or nothing and a warning. `embedded` is its content, if the model holds it.
    std::optional<size_t> addImage(const std::string& reference, Bytes embedded = {});

    /// Returns the index of an image made of others, given theirs by the names of their roles.
    size_t addCombinedImage(const Tree& roles);

    /// Reads the document as any other glTF file.
    Scene import() const;

    /// A matt material, for where the file has none. It is white under vertex colours or a texture.
    static Tree plainMaterial(bool white);

    const std::string& name;
    const ImportOptions& options;
    Tree root = {{"asset", {{"version", "2.0"}}}};
    Warnings warnings;

private:
    struct Buffer {
        Bytes bytes;
        std::shared_ptr<const void> owner;
    };

    template <typename T>
    size_t addView(Array<T> values);
    template <typename T>
    size_t addAccessor(Array<T> values, uint components);
    void dropUnsoundElements(Primitive& primitive);

    const ResourceLoader& loadResource_;
    std::vector<Buffer> buffers_;
    std::map<std::string, std::optional<size_t>> images_;
    std::map<std::string, size_t> combinedImages_;
};

/// The vertex colours of other formats are as a screen shows them.
inline float linearFromSrgb(float value) {
    return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
}

}  // namespace farframe::render::gltf
