#pragma once

#include <vector>

#include "render/scene/mesh.h"

namespace farframe::render::gltf {

/// Takes a primitive's triangles down step by step.
///
/// meshoptimizer moves a vertex that has several sets of attributes only along its seam, or not at all. CAD and
/// architecture have such a vertex at every hard edge. So the simplifier is shown only the seams of UVs, and each
/// corner afterwards gets back the vertex at its place whose normal suits it best.
class Simplifier {
public:
    explicit Simplifier(const Primitive& primitive);

    size_t triangleCount() const { return indices_.size() / 3; }
    /// Aims at that many triangles. Gives how far that may have moved the surface, in the primitive's units.
    float reduceTo(size_t triangles);
    /// Into the primitive's own vertices.
    std::vector<uint> indices() const;

private:
    uint vertexFacing(uint point, vec3 direction) const;

    const Primitive& primitive_;
    // A point stands for all vertices that differ only in what is ignored.
    std::vector<vec3> points_;
    std::vector<uint> firstVertex_;  // by point
    std::vector<uint> nextVertex_;   // by vertex
    std::vector<uint> indices_;      // of points
    bool keepsBorder_ = true;
};

}  // namespace farframe::render::gltf
