#pragma once

#include "render/scene/builtin/kit/shape.h"

namespace farframe::render::builtin {

/// Hands out room in a lightmap. It suits masonry: shapes with few faces, which run mostly along the axes.
class LightmapAtlas {
public:
    LightmapAtlas(ivec2 size, float metresPerTexel) : size_(size), metresPerTexel_(metresPerTexel), skyline_(size.x) {}

    /// New texture coordinates for each of the shape's corners.
    std::vector<vec2> unwrap(const Shape& shape);

private:
    ivec2 allocate(ivec2 size);

    ivec2 size_;
    float metresPerTexel_;
    std::vector<int> skyline_;  // the first free row of each column
};

}  // namespace farframe::render::builtin
