#pragma once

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

constexpr uvec2 kLargestEnvironment{16'384, 8'192};

}  // namespace farframe::render
