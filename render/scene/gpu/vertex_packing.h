#pragma once

#include <cmath>

#include "render/scene/gpu/types.h"
#include "render/scene/mesh.h"

namespace farframe::render {

/// Four numbers of 16 bits. It rounds as glm's packing does, which calls the maths library for each.
inline uvec2 packRounded(vec4 values) {
    const auto half = [](float value) {
        return static_cast<uint>(static_cast<int>(value + std::copysign(0.5F, value)));
    };
    return {(half(values.x) & 0xFFFF) | half(values.y) << 16, (half(values.z) & 0xFFFF) | half(values.w) << 16};
}

/// A primitive's attributes as VertexAttributes holds them, with a default for each that it lacks.
class PackedVertices {
public:
    explicit PackedVertices(const Primitive& primitive)
        : normals_(primitive.normals),
          tangents_(primitive.tangents),
          uv0_(primitive.uv0),
          uv1_(primitive.uv1),
          colors_(primitive.colors) {}

    uvec2 normal(size_t vertex) const { return snorm(vec4(valueOr(normals_, vertex, vec3(0, 0, 1)), 0)); }
    uvec2 tangent(size_t vertex) const { return snorm(valueOr(tangents_, vertex, vec4(1, 0, 0, 1))); }
    vec4 uvs(size_t vertex) const { return {valueOr(uv0_, vertex, vec2(0)), valueOr(uv1_, vertex, vec2(0))}; }
    uvec2 color(size_t vertex) const {
        return packRounded(glm::clamp(valueOr(colors_, vertex, vec4(1)), 0.0F, 1.0F) * 65535.0F);
    }
    VertexAttributes all(size_t vertex) const {
        const vec4 both = uvs(vertex);
        return {normal(vertex), tangent(vertex), {both.x, both.y}, {both.z, both.w}, color(vertex)};
    }

private:
    template <typename T>
    static T valueOr(std::span<const T> values, size_t index, T fallback) {
        return values.empty() ? fallback : values[index];
    }
    static uvec2 snorm(vec4 values) { return packRounded(glm::clamp(values, -1.0F, 1.0F) * 32767.0F); }

    std::span<const vec3> normals_;
    std::span<const vec4> tangents_;
    std::span<const vec2> uv0_, uv1_;
    std::span<const vec4> colors_;
};

}  // namespace farframe::render
