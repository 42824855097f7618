#pragma once

#include "render/scene/mesh.h"

namespace farframe::render::gltf {

/// Fills a triangle primitive's `coarserLevels`. Its border stays in place, so that it still meets its neighbours.
void addCoarserLevels(Primitive& primitive);

/// Reorders the triangles of every level for the GPU's vertex cache.
void optimizeTriangleOrder(Primitive& primitive);

}  // namespace farframe::render::gltf
