#pragma once

#include <cstring>

#include "tests/render/scene/import/encoders.h"

namespace farframe::test {

using render::TexelFormat, render::Texture;
using Texels = std::vector<Rgba>;

constexpr const char* kAsColor = "{'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}}}";
constexpr const char* kAsData = "{'occlusionTexture': {'index': 0}}";
constexpr const char* kAsNormals = "{'normalTexture': {'index': 0}}";
constexpr const char* kAsBlended = "{'alphaMode': 'BLEND', 'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}}}";

inline GltfBuilder showing(const File& image, const std::string& material = kAsData) {
    GltfBuilder gltf = GltfBuilder::triangle().set("/materials/0", material);
    gltf.texture(image);
    return gltf;
}

inline Texture imported(const File& image, const std::string& material = kAsData,
                        const render::ImportOptions& options = {}) {
    return showing(image, material).import(options).textures.at(0);
}

inline Texels texelsOf(const Texture& texture, size_t level = 0) {
    Texels texels(texture.mips.at(level).size() / 4);
    std::memcpy(texels.data(), texture.mips[level].data(), texture.mips[level].size());
    return texels;
}

}  // namespace farframe::test
