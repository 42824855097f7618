#pragma once

#include "render/scene/mesh.h"

namespace farframe::render::gltf {

/// Fewer points than this mark places, and are not samples of a surface.
constexpr size_t kFewestPointsInCloud = 1024;
constexpr size_t kMostPointsInBlock = 1 << 16;

/// Sorts one block of a rigid cloud by place, and fills its `pointSize` and `coarserLevels`.
/// `cloudSize` is the longest side of the whole cloud's box.
void addPointLevels(Primitive& block, float cloudSize);

}  // namespace farframe::render::gltf
