#pragma once

#include <stop_token>

#include "render/scene/gpu/scene_layout.h"
#include "render/scene/rays/ray_tracer.h"

namespace farframe::render {

/// Cubes over a layout's bounds, which must not be empty. The more instances, the more cubes.
class CellGrid {
public:
    explicit CellGrid(const SceneLayout& layout);

    float cellSize() const { return cellSize_; }
    /// Into the space of all that follows, where a cell reaches from its index to the next.
    vec3 toCells(vec3 world) const;
    std::optional<ivec3> cellAt(vec3 point) const;

private:
    vec3 origin_;
    float cellSize_;
    vec3 cells_;
};

/// The solid things that never move, or as many of those that hide the most as a budget of triangles allows.
class Blockers {
public:
    Blockers(const SceneLayout& layout, const CellGrid& grid);

    /// Whether more backs of single-sided surfaces than fronts surround the point: no camera is meant to be there.
    bool enclose(vec3 point) const;
    /// As the rasteriser sees it: through the backs of single-sided surfaces.
    bool block(vec3 from, vec3 direction, float reach) const;

private:
    bool isSeenThrough(const RayHit& hit) const { return hit.onBack && !doubleSided_[hit.triangle]; }

    std::vector<bool> doubleSided_;  // by triangle
    std::optional<RayTracer> tracer_;
};

/// A word for each instance: 0 if it never moves, and no ray from the cell reaches its box. The rays are in
/// proportion to the box's solid angle, so what they miss is small on the screen or shows from little of the cell.
std::vector<uint> traceCell(const SceneLayout& layout, const CellGrid& grid, const Blockers& blockers, ivec3 cell,
                            const std::stop_token& stop);

}  // namespace farframe::render
