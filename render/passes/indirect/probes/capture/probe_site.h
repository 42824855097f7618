#pragma once

#include <array>

#include "render/passes/indirect/probes/capture/proxy_scene.h"

namespace farframe::render {

/// Where to trace the probe of a grid point from: out of the solid that it is in, and clear of surfaces, as far as
/// a short move does that.
vec3 relocateProbe(const ProxyScene& scene, vec3 point);

struct ProbeRay {
    vec3 direction{0};
    std::optional<RayHit> hit;
};

using ProbeRays = std::array<ProbeRay, kProbeRays>;

/// A neighbouring probe in free space of its own, and the surface that hides it.
struct HiddenProbe {
    vec3 position{0};
    RayHit wall;
};

/// Sets `planes` and `trust`, from the rays of the probe at `position` that belongs to the grid point `point`.
///
/// The planes bound the part of the eight cells around it that it may light, and first of all shut out the `hidden`.
/// Unlike a depth map, they are exact for walls of any thickness and at any angle, and take one fetch.
ProbeSite fitProbeSite(const ProxyScene& scene, vec3 point, vec3 position, const ProbeRays& rays,
                       std::vector<HiddenProbe> hidden);

}  // namespace farframe::render
