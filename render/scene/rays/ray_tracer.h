#pragma once

#include <memory>
#include <optional>
#include <span>

#include "render/base/math.h"

struct RTCSceneTy;

namespace farframe::render {

struct RayHit {
    float distance = 0;
    vec3 position{0};
    vec3 normal{0};  // of the triangle, on the ray's side
    bool onBack = false;
    uint triangle = 0;
    vec3 weights{0};  // of its corners
};

/// +X, -X, +Y, -Y, +Z or -Z, but for a tilt that keeps a ray from running along walls.
inline vec3 nearlyAlongAxis(int side) {
    vec3 direction(0.013F);
    direction[side / 2] = side % 2 == 0 ? 1 : -1;
    return glm::normalize(direction);
}

/// Rays against triangles, on the host. Any thread may trace.
class RayTracer {
public:
    /// Three corners a triangle.
    explicit RayTracer(std::span<const vec3> corners);

    /// `direction` has unit length.
    std::optional<RayHit> trace(vec3 origin, vec3 direction, float reach = kFarAway) const;
    bool sees(vec3 from, vec3 to) const;
    bool escapes(vec3 origin, vec3 direction) const { return !isBlocked(origin, direction, kFarAway); }

    static constexpr float kFarAway = 1e9F;

private:
    bool isBlocked(vec3 origin, vec3 direction, float reach) const;

    std::shared_ptr<RTCSceneTy> scene_;
};

}  // namespace farframe::render
