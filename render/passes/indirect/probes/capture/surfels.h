#pragma once

#include <unordered_map>

#include "render/passes/indirect/probes/capture/proxy_scene.h"
#include "render/passes/lights/sun/sunlight_constants.h"
#include "render/scene/punctual_light.h"

namespace farframe::render {

/// A patch of surface, in grid space.
struct Surfel {
    vec3 position{0};  // lifted off the surface, for rays to start from
    LitSurfel lit;
};

/// Merges the ends of rays into surfels, so that light is worked out once for many rays (Stefanov 2016).
class SurfelCloud {
public:
    explicit SurfelCloud(ProxyScene& scene) : scene_(scene) {}

    /// The source that a ray from `probe` ends on. A probe with less trust is the last choice to light it.
    uint sourceAt(const RayHit& hit, uint probe, float trust);

    std::vector<Surfel> take() { return std::move(surfels_); }

private:
    struct Record {
        uint next = 0;  // the surfel before it in its voxel
        float probeDistance = RayTracer::kFarAway;
    };

    uint surfelAt(const RayHit& hit);

    ProxyScene& scene_;
    std::vector<Surfel> surfels_;
    std::vector<Record> records_;
    std::unordered_map<uint64_t, uint> lastInVoxel_;
};

/// Adds what the surfels reflect of point and spot lights, with shadows.
void addLampLight(std::span<Surfel> surfels, std::span<const PunctualLight> lights, const ProbeGrid& grid,
                  const RayTracer& tracer);

/// The surfels with what they reflect of directional lights added, and all their radiance multiplied by `scale`.
std::vector<LitSurfel> litBySuns(std::span<const Surfel> surfels, std::span<const DirectionalLight> suns, float scale,
                                 const RayTracer& tracer);

}  // namespace farframe::render
