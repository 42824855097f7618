#include "render/passes/indirect/probes/capture/grid.h"

#include <cmath>
#include <numbers>

namespace farframe::render {
namespace {

// The first probes lie about half a cell outside the bounds, so the next stand clear of a floor. It is not a round
// number, which keeps them out of the planes of regular architecture.
constexpr float kGridMargin = 0.4713F;

// Beyond this, floats in grid space are too coarse for the rays' offsets.
constexpr float kLongestGridSide = 512;

vec3 pointsToCover(vec3 cells) {
    return glm::ceil(cells + 1.5F * kGridMargin) + 1.0F;
}

}  // namespace

ProbeGrid fitProbeGrid(const Bounds& bounds, uint probes) {
    const vec3 extent = bounds.size();
    const float longest = glm::max(glm::max(extent.x, extent.y), glm::max(extent.z, 1e-15F));
    float cells = kLongestGridSide;
    vec3 size;
    do {
        cells *= 0.98F;
        size = pointsToCover(extent / longest * cells);
    } while (size.x * size.y * size.z > static_cast<float>(probes));
    const float cellsPerUnit = cells / longest;
    return {bounds.min - kGridMargin / cellsPerUnit, cellsPerUnit, size, static_cast<uint>(size.x * size.y * size.z)};
}

vec3 probeRay(uint index) {
    const double height = 1 - (2.0 * index + 1) / kProbeRays;
    const double angle = 2 * std::numbers::pi * std::numbers::phi * index + 0.3;
    const double radius = std::sqrt(1 - height * height);
    // Tilted, or mirroring would map the lattice's rings onto each other.
    const dvec3 upright(radius * std::cos(angle), height, radius * std::sin(angle));
    return glm::reflect(upright, glm::normalize(dvec3(0.31, 0.83, 0.47)));
}

}  // namespace farframe::render
