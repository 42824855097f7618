#pragma once

#include <algorithm>
#include <compare>
#include <span>

#include "render/scene/material.h"

namespace farframe::render::gltf {

enum class TextureContent { color, data, normals };

/// How a material reads an image, which decides how it is filtered.
struct TextureUse {
    TextureContent content = TextureContent::data;
    bool alphaIsCoverage = false;  // the colour of a transparent texel must then never show
    float alphaCutoff = 0;         // of an alpha test, if above 0

    auto operator<=>(const TextureUse&) const = default;
};

inline uvec2 mipSize(uvec2 size, size_t level) {
    return glm::max(size >> static_cast<uint>(level), 1U);
}

inline uint8_t unormCode(float value) {
    return static_cast<uint8_t>(std::clamp(value, 0.0F, 1.0F) * 255 + 0.5F);  // NOLINT(bugprone-incorrect-roundings)
}

/// The sRGB code of a linear value, which is clamped to [0, 1].
uint8_t srgbCode(float linear);

/// Adds every smaller level to an rgba8 texture that has only its first. See ImportOptions for `sharpening`.
void addMips(Texture& texture, const TextureUse& use, std::span<const float> sharpening);

}  // namespace farframe::render::gltf
