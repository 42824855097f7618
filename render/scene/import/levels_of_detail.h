#pragma once

#include "render/scene/mesh.h"

namespace farframe::render::gltf {

/// Each further level has half the triangles of the one before. A quarter saves a third of the time and half the
/// memory.
enum class FirstLevel { half, quarter };

/// Fills a triangle primitive's `coarserLevels`. Its border stays in place, so that it still meets its neighbours.
void addCoarserLevels(Primitive& primitive, FirstLevel first = FirstLevel::half);

/// Reorders the triangles of every level for the GPU's vertex cache.
void optimizeTriangleOrder(Primitive& primitive);

}  // namespace farframe::render::gltf
