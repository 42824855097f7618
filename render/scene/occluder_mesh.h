#pragma once

#include "render/scene/mesh.h"

namespace farframe::render {

/// How a surface goes on past an edge, seen from the front.
enum class EdgeShape { flat, ridge, valley, border };

constexpr size_t kMaxOccluderTriangles = 128;

/// The few largest triangles of a primitive. They are a part of the real surface, so they never hide too much.
struct OccluderMesh {
    struct Edge {
        vec3 from, to;
        vec3 left, right;  // the third corners of the triangles (from, to, left) and (to, from, right)
        EdgeShape shape;
    };

    std::vector<vec3> corners;  // three for each triangle
    std::vector<Edge> edges;
};

/// Empty for what is not made of rigid triangles, or has only small ones.
OccluderMesh makeOccluderMesh(const Primitive& primitive);

/// Roughly the area of that mesh, as seen along each axis. It is much quicker to find, and to keep.
vec3 occluderArea(const Primitive& primitive);

}  // namespace farframe::render
