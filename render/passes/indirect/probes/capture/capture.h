#pragma once

#include <stop_token>

#include "render/passes/indirect/probes/capture/surfels.h"

namespace farframe::render {

namespace gpu {
class Buffer;
class Device;
}  // namespace gpu

/// What a scene's probes see, whatever the sun and the sky.
struct ProbeCapture {
    ProbeGrid grid{};
    std::shared_ptr<const RayTracer> tracer;
    std::vector<bool> doubleSided;  // by the tracer's triangles
    std::vector<Surfel> surfels;    // lit by the scene's lamps and their own emission
    std::vector<CubeSite> cubes;    // the sky comes first

    std::shared_ptr<const gpu::Buffer> sites;        // of ProbeSite
    std::shared_ptr<const gpu::Buffer> raySources;   // by ray, then probe
    std::shared_ptr<const gpu::Buffer> cubeSources;  // see ReflectionCubes
};

/// Traces up to `probes` probes, which takes about a second for a building. Null if the scene has nothing that stays
/// in place, or if asked to stop.
std::shared_ptr<const ProbeCapture> captureProbes(const std::shared_ptr<gpu::Device>& device, const SceneLayout& layout,
                                                  uint probes, const std::stop_token& stop);

}  // namespace farframe::render
