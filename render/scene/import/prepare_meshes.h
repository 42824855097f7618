#pragma once

#include "render/base/progress.h"
#include "render/scene/scene.h"

namespace farframe::render::gltf {

/// Adds what makes large scenes quick to draw, and changes no shape: parts, levels of detail, and a good order.
/// It goes by the scene's materials and nodes too.
void prepareMeshes(Scene& scene, const Progress& progress);

}  // namespace farframe::render::gltf
