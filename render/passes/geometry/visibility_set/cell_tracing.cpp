#include "render/passes/geometry/visibility_set/cell_tracing.h"

#include <algorithm>

#include "render/scene/gpu/host_instance.h"

namespace farframe::render {
namespace {

// In cells.
constexpr float kBlockerError = 0.002F;
constexpr float kTargetMargin = 0.01F;    // around a box, which keeps it in front of a wall that it lies on
constexpr float kViewpointMargin = 0.1F;  // around a cell, so that a sliver of a room still gets its viewpoints
constexpr float kStepPastSurface = 1e-4F;
constexpr float kFarthestFromCells = 1e6F;

constexpr size_t kMostBlockerTriangles = 100'000;
constexpr uint kViewpointsPerCell = 512;
constexpr float kRaysPerSteradian = 6000;
constexpr float kFewestRaysToBox = 24;
constexpr float kMostRaysToBox = 4096;

/// Evenly spread through the unit cube however many are taken (Roberts 2018).
vec3 evenPointInCube(uint index) {
    return glm::fract(0.5 + double(index) * dvec3(0.8191725133961645, 0.6710436067037893, 0.5497004779019703));
}

/// Averaged over all directions (Cauchy 1841).
float meanProjectedArea(vec3 size) {
    return (size.x * size.y + size.y * size.z + size.z * size.x) / 2;
}

Bounds boxInCells(const Instance& instance, const CellGrid& grid) {
    return {grid.toCells(instance.boundsMin) - kTargetMargin, grid.toCells(instance.boundsMax) + kTargetMargin};
}

/// Instances, by falling area for each triangle.
std::vector<uint> rankBlockers(const SceneLayout& layout, const CellGrid& grid) {
    std::vector<uint> ranked;
    std::vector<float> worth(layout.instances.size());
    for (uint i = 0; i < layout.instances.size(); ++i) {
        const Instance& instance = layout.instances[i];
        constexpr uint kWanted = kInstanceOpaque | kInstanceSolid;
        if ((instance.flags & (kWanted | kInstanceMoves)) != kWanted) continue;
        const size_t indices = HostInstance(layout, i).indicesWithin(kBlockerError * grid.cellSize()).size();
        worth[i] = meanProjectedArea(boxInCells(instance, grid).size()) / static_cast<float>(indices + 1);
        ranked.push_back(i);
    }
    std::ranges::stable_sort(ranked, std::greater(), [&](uint i) { return worth[i]; });
    return ranked;
}

/// How far along `direction` a ray that ends in the box enters it (Kay and Kajiya 1986).
float distanceToEnter(const Bounds& box, vec3 from, vec3 direction) {
    const vec3 gap = glm::max(glm::max(box.min - from, from - box.max), 0.0F);
    const vec3 distances = gap / glm::max(glm::abs(direction), 1e-9F);
    return glm::max(distances.x, glm::max(distances.y, distances.z));
}

bool isReached(const Bounds& box, std::span<const vec3> viewpoints, vec3 center, const Blockers& blockers, uint seed) {
    const float distance = glm::max(glm::distance(center, glm::clamp(center, box.min, box.max)), 0.5F);
    const float solidAngle = meanProjectedArea(box.size()) / (distance * distance);
    const auto rays = static_cast<uint>(glm::clamp(solidAngle * kRaysPerSteradian, kFewestRaysToBox, kMostRaysToBox));
    for (uint ray = 0; ray < rays; ++ray) {
        const vec3 from = viewpoints[(seed + ray) % viewpoints.size()];
        // Any fixed stride would tie the two ends of the rays together.
        const vec3 to = box.min + box.size() * evenPointInCube((seed + ray * (ray + 7)) % 65'521);
        const vec3 direction = (to - from) / glm::max(glm::distance(from, to), 1e-9F);
        const float reach = distanceToEnter(box, from, direction);
        if (reach == 0 || !blockers.block(from, direction, reach)) return true;
    }
    return false;
}

}  // namespace

CellGrid::CellGrid(const SceneLayout& layout) : origin_(layout.bounds.min) {
    const dvec3 extent = layout.bounds.size();
    const double longest = std::max({extent.x, extent.y, extent.z, 1e-15});
    const dvec3 shape = glm::max(extent / longest, 1.0 / 16);
    const double count = std::clamp(static_cast<double>(layout.instances.size()) / 2, 512.0, 32768.0);
    cellSize_ = static_cast<float>(longest * std::cbrt(shape.x * shape.y * shape.z / count));
    cells_ = glm::floor(vec3(extent) / cellSize_) + 1.0F;
}

vec3 CellGrid::toCells(vec3 world) const {
    return glm::clamp((world - origin_) / cellSize_, -kFarthestFromCells, kFarthestFromCells);
}

std::optional<ivec3> CellGrid::cellAt(vec3 point) const {
    const bool inside = glm::all(glm::greaterThanEqual(point, vec3(0))) && glm::all(glm::lessThan(point, cells_));
    return inside ? std::optional<ivec3>(point) : std::nullopt;
}

Blockers::Blockers(const SceneLayout& layout, const CellGrid& grid) {
    std::vector<vec3> corners;
    for (const uint index : rankBlockers(layout, grid)) {
        const HostInstance instance(layout, index);
        const std::span<const uint> indices = instance.indicesWithin(kBlockerError * grid.cellSize());
        if (corners.size() + indices.size() > 3 * kMostBlockerTriangles) continue;
        for (size_t first = 0; first + 2 < indices.size(); first += 3) {
            const uvec3 triangle = instance.triangle(indices, first);
            for (int corner = 0; corner < 3; ++corner)
                corners.push_back(grid.toCells(instance.position(triangle[corner])));
        }
        doubleSided_.resize(corners.size() / 3,
                            layout.scene->data().materials[layout.instances[index].material].doubleSided);
    }
    if (!corners.empty()) tracer_.emplace(corners);
}

bool Blockers::enclose(vec3 point) const {
    int balance = 0;
    for (int side = 0; tracer_ && side < 6; ++side) {
        if (const auto hit = tracer_->trace(point, nearlyAlongAxis(side))) balance += isSeenThrough(*hit) ? 1 : -1;
    }
    return balance > 0;
}

bool Blockers::block(vec3 from, vec3 direction, float reach) const {
    constexpr int kMostBacksPassed = 16;
    for (int passed = 0; tracer_ && reach > 0 && passed < kMostBacksPassed; ++passed) {
        const std::optional<RayHit> hit = tracer_->trace(from, direction, reach);
        if (!hit) return false;
        if (!isSeenThrough(*hit)) return true;
        from = hit->position + direction * kStepPastSurface;
        reach -= hit->distance + kStepPastSurface;
    }
    return false;
}

std::vector<uint> traceCell(const SceneLayout& layout, const CellGrid& grid, const Blockers& blockers, ivec3 cell,
                            const std::stop_token& stop) {
    std::vector<vec3> viewpoints;
    for (uint i = 0; i < kViewpointsPerCell; ++i) {
        const vec3 point = vec3(cell) - kViewpointMargin + (1 + 2 * kViewpointMargin) * evenPointInCube(i);
        if (grid.cellAt(point) && !blockers.enclose(point)) viewpoints.push_back(point);
    }
    std::vector<uint> flags(layout.instances.size(), 1);
    for (uint i = 0; i < flags.size() && !viewpoints.empty() && !stop.stop_requested(); ++i) {
        const Instance& instance = layout.instances[i];
        if ((instance.flags & kInstanceMoves) != 0) continue;
        flags[i] = isReached(boxInCells(instance, grid), viewpoints, vec3(cell) + 0.5F, blockers, i * 31) ? 1 : 0;
    }
    return flags;
}

}  // namespace farframe::render
