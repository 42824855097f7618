#pragma once

#include <bit>

#include "render/base/math.h"
#include "render/gpu/format.h"

namespace farframe::render::gpu {

enum class Shape {
    flat,    // one layer or an array
    cube,    // six layers a cube
    volume,  // `layers` is its depth; one mip only
};

struct ImageDesc {
    Format format = Format::rgba8;
    uvec2 size{1};
    uint mips = 1;
    uint layers = 1;
    Shape shape = Shape::flat;
    uint samples = 1;

    uvec2 sizeOf(uint mip) const { return glm::max(size >> mip, 1U); }
    uint arrayLayers() const { return shape == Shape::volume ? 1 : layers; }
    bool operator==(const ImageDesc&) const = default;
};

struct Subresources {
    uint firstMip = 0;
    uint mips = 1;
    uint firstLayer = 0;
    uint layers = 1;

    auto operator<=>(const Subresources&) const = default;
};

/// The length of a full chain, down to 1x1.
inline uint mipCount(uvec2 size) {
    return std::bit_width(glm::max(size.x, size.y));
}

}  // namespace farframe::render::gpu
