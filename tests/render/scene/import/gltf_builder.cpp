#include "tests/render/scene/import/gltf_builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tests/render/scene/import/scene_invariants.h"

namespace farframe::test {
namespace {

size_t paddedToWords(size_t size) {
    return (size + 3) / 4 * 4;
}

size_t addToBuffer(GltfBuilder& gltf, const File& bytes) {
    const size_t offset = gltf.binary.size();
    gltf.binary.insert(gltf.binary.end(), bytes.begin(), bytes.end());
    gltf.binary.resize(paddedToWords(gltf.binary.size()));
    gltf.set("/buffers/0/byteLength", gltf.binary.size());
    return offset;
}

}  // namespace

File bytesOf(std::string_view text) {
    return bytesOf(std::vector(text.begin(), text.end()));
}

GltfBuilder GltfBuilder::triangle() {
    GltfBuilder gltf;
    gltf.primitive("attributes/POSITION", gltf.floats(3, {0, 0, 0, 1, 0, 0, 0, 1, 0}));
    gltf.set("/nodes/0/mesh", 0);
    return gltf;
}

GltfBuilder& GltfBuilder::set(const std::string& path, std::string value) {
    std::ranges::replace(value, '\'', '"');
    nlohmann::json root = nlohmann::json::parse(json);
    root[nlohmann::json::json_pointer(path)] = nlohmann::json::parse(value);
    json = root.dump();
    return *this;
}

size_t GltfBuilder::append(const std::string& path, std::string value) {
    const size_t index = nlohmann::json::parse(json)[nlohmann::json::json_pointer(path)].size();
    set(fmt::format("{}/{}", path, index), std::move(value));
    return index;
}

size_t GltfBuilder::view(const File& bytes) {
    return append("/bufferViews", fmt::format("{{'buffer': 0, 'byteOffset': {}, 'byteLength': {}}}",
                                              addToBuffer(*this, bytes), bytes.size()));
}

size_t GltfBuilder::compressedView(const File& encoded, size_t count, size_t stride, const std::string& mode,
                                   const std::string& filter) {
    const size_t offset = addToBuffer(*this, encoded);
    set("/buffers/1", "{'byteLength': 65536, 'extensions': {'EXT_meshopt_compression': {'fallback': true}}}");
    return append("/bufferViews",
                  fmt::format("{{'buffer': 1, 'byteLength': {}, 'extensions': {{'EXT_meshopt_compression': {{"
                              "'buffer': 0, 'byteOffset': {}, 'byteLength': {}, 'count': {}, 'byteStride': {}, "
                              "'mode': '{}', 'filter': '{}'}}}}}}",
                              count * stride, offset, encoded.size(), count, stride, mode, filter));
}

size_t GltfBuilder::accessor(size_t view, int componentType, size_t components, size_t count) {
    const std::string type = components == 1 ? "SCALAR" : components == 16 ? "MAT4" : fmt::format("VEC{}", components);
    return append("/accessors", fmt::format("{{'bufferView': {}, 'componentType': {}, 'type': '{}', 'count': {}}}",
                                            view, componentType, type, count));
}

size_t GltfBuilder::floats(size_t components, const std::vector<float>& values) {
    return accessor(view(bytesOf(values)), 5126, components, values.size() / components);
}

size_t GltfBuilder::integers(size_t components, const std::vector<uint32_t>& values) {
    return accessor(view(bytesOf(values)), 5125, components, values.size() / components);
}

std::string GltfBuilder::texture(const File& image) {
    const size_t source = append("/images", fmt::format("{{'bufferView': {}}}", view(image)));
    return fmt::format("{{'index': {}}}", append("/textures", fmt::format("{{'source': {}}}", source)));
}

File GltfBuilder::glb() const {
    std::string text = json;
    text.resize(paddedToWords(text.size()), ' ');
    const auto word = [](size_t value) { return bytesOf(std::vector{static_cast<uint32_t>(value)}); };
    File file;
    for (const File& part : {bytesOf("glTF"), word(2), word(28 + text.size() + binary.size()), word(text.size()),
                             bytesOf("JSON"), bytesOf(text), word(binary.size()), word(0x004e4942), binary})
        file.insert(file.end(), part.begin(), part.end());
    return file;
}

render::Scene GltfBuilder::import(const render::ImportOptions& options) const {
    const auto load = [&](const std::string& uri) {
        return files.contains(uri) ? std::optional(files.at(uri)) : std::nullopt;
    };
    render::Scene scene = render::importGltf("test.glb", glb(), load, options);
    checkInvariants(scene);
    return scene;
}

}  // namespace farframe::test
