#pragma once

#include <algorithm>
#include <compare>
#include <span>

#include "render/scene/material.h"

namespace farframe::render::gltf {

using Texel = glm::vec<4, uint8_t>;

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

/// For each code, a value that can be averaged: linear light, a plain number, or part of a vector.
std::array<float, 256> linearValues(TextureContent content);
/// The way back from such values. Alpha is always a plain number.
Texel encodeTexel(const vec4& value, TextureContent content);

/// Adds every smaller level to an rgba8 texture that has only its first. See ImportOptions for `sharpening`.
void addMips(Texture& texture, const TextureUse& use, std::span<const float> sharpening);

}  // namespace farframe::render::gltf
