#pragma once

#include "render/passes/indirect/probes/capture/params.h"

namespace farframe::render {

/// The finest grid of cubic cells around `bounds` with no more than `probes` points. That must be at least 27.
ProbeGrid fitProbeGrid(const Bounds& bounds, uint probes);

inline vec3 toGridSpace(const ProbeGrid& grid, vec3 world) {
    return (world - grid.origin) * grid.cellsPerUnit;
}

inline ivec3 gridPoint(const ProbeGrid& grid, uint probe) {
    return {probe % grid.size.x, probe / grid.size.x % grid.size.y, probe / (grid.size.x * grid.size.y)};
}

/// The bits of ProbeSite::neighbours. The middle one is the probe itself.
constexpr uint kNeighbourBits = 27;

inline ivec3 neighbourStep(uint bit) {
    return ivec3(bit % 3, bit / 3 % 3, bit / 9) - 1;
}

inline uint neighbourOf(const ProbeGrid& grid, uint probe, uint bit) {
    const uvec3 step(neighbourStep(bit));
    return probe + step.x + grid.size.x * (step.y + grid.size.y * step.z);
}

/// Ray `index` of set 0, from a spherical Fibonacci lattice (Keinert et al. 2015).
vec3 probeRay(uint index);

}  // namespace farframe::render
