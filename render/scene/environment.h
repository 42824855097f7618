#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "render/base/array.h"
#include "render/base/math.h"

namespace farframe::render {

/// Equirectangular radiance: direction d is at u = 0.5 + atan2(d.z, d.x) / 2π, and row 0 is +Y.
struct Environment {
    std::string name;
    uvec2 size{0};
    Array<vec3> radiance;  // finite and not negative
};

/// Reads a Radiance .hdr or an OpenEXR file, which it tells apart by their content.
Environment importEnvironment(const std::string& name, std::span<const std::byte> file);

}  // namespace farframe::render
