#pragma once

#include "render/passes/indirect/probes/capture/surfels.h"

namespace farframe::render {

/// What the placing of reflection cubes needs to know of a probe.
struct ProbeOutlook {
    vec3 position{0};
    float openness = 0;   // the share of its rays that reach the sky
    float clearance = 0;  // the harmonic mean of their lengths
};

struct ReflectionCubes {
    std::vector<CubeSite> sites;  // the sky comes first
    std::vector<uint> sources;    // by cube, face, row and column; 0 is the sky
};

/// Puts a cube at the roomiest spot of each of the largest enclosed spaces, traces it, and sets `ProbeSite::cube`.
ReflectionCubes captureReflectionCubes(const ProbeGrid& grid, std::span<const ProbeOutlook> outlooks,
                                       std::span<ProbeSite> probes, const RayTracer& tracer, SurfelCloud& surfels);

}  // namespace farframe::render
