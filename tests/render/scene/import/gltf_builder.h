#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "render/scene/import/import.h"

namespace farframe::test {

using File = std::vector<std::byte>;

template <typename T>
File bytesOf(const std::vector<T>& values) {
    const std::span bytes = std::as_bytes(std::span(values));
    return {bytes.begin(), bytes.end()};
}

File bytesOf(std::string_view text);

/// Puts a small glTF file together. Paths are JSON pointers, and values are JSON text in which
/// single quotes stand for double ones.
struct GltfBuilder {
    std::string json = R"({"asset": {"version": "2.0"}})";
    File binary;
    std::map<std::string, File> files;  // by URI

    /// One node that shows one triangle: accessor 0 is (0,0,0), (1,0,0), (0,1,0).
    static GltfBuilder triangle();

    GltfBuilder& set(const std::string& path, std::string value);
    GltfBuilder& set(const std::string& path, size_t number) { return set(path, std::to_string(number)); }
    /// Adds an item to the array at `path`, and returns its index.
    size_t append(const std::string& path, std::string value);

    size_t view(const File& bytes);
    /// A meshopt-compressed view of `count` elements, with no fallback.
    size_t compressedView(const File& encoded, size_t count, size_t stride, const std::string& mode,
                          const std::string& filter = "NONE");
    size_t accessor(size_t view, int componentType, size_t components, size_t count);
    size_t floats(size_t components, const std::vector<float>& values);
    size_t integers(size_t components, const std::vector<uint32_t>& values);
    /// Adds the image and a texture that shows it, and returns a textureInfo object.
    std::string texture(const File& image);

    /// Sets a property of the first mesh's first primitive.
    template <typename Value>
    GltfBuilder& primitive(const std::string& path, Value value) {
        return set("/meshes/0/primitives/0/" + path, std::move(value));
    }

    File glb() const;
    render::Scene import(const render::ImportOptions& options = {}) const;
};

}  // namespace farframe::test
