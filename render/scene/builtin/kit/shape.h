#pragma once

#include <array>
#include <functional>
#include <vector>

#include "render/scene/builtin/kit/numbers.h"

namespace farframe::render::builtin {

struct ShapeVertex {
    vec3 position{0};
    vec3 normal{0, 1, 0};
    vec2 uv{0};  // in metres, until the writer divides it by the material's tile size
    vec3 color{1};
    std::array<uint8_t, 4> joints{};
    vec4 weights{0};
};

/// Loose triangles, which makes shapes trivial to combine. The writer welds them.
struct Shape {
    std::vector<ShapeVertex> corners;

    /// Counter-clockwise from the front, and flat. One without area is dropped.
    void addTriangle(vec3 a, vec3 b, vec3 c);
    void addQuad(vec3 a, vec3 b, vec3 c, vec3 d);
    Shape& operator+=(const Shape& other);

    Shape edited(const std::function<void(ShapeVertex&)>& edit) const;
    Shape moved(vec3 offset) const;
    Shape turned(float degrees, vec3 axis = kY) const;
    /// A negative factor mirrors.
    Shape scaled(vec3 factors) const;
    Shape scaled(float factor) const { return scaled(vec3(factor)); }
    /// With its mirror image across x = 0.
    Shape paired() const;
    /// `count` copies, evenly around an axis through the origin.
    Shape around(int count, vec3 axis = kY) const;
    /// `count` copies, each `step` on from the last.
    Shape repeated(int count, vec3 step) const;
    Shape insideOut() const;
    Shape faceted() const;

    Shape tinted(vec3 color) const;
    Shape painted(const std::function<vec3(vec3 position)>& tint) const;
    Shape mapped(const std::function<vec2(vec3 position)>& uv) const;
    /// Each triangle takes its texture coordinates from the axis plane that it faces most.
    Shape boxMapped() const;
};

Shape operator+(Shape first, const Shape& second);

}  // namespace farframe::render::builtin
