#pragma once

#include "render/passes/transparency/opaque_images.h"
#include "render/passes/transparency/scene_lighting.h"
#include "render/pipelines/sequences/simulation.h"

namespace farframe::render {

/// Adds glass, water, smoke and fog to `opaque.hdr`.
void drawTransparency(const Frame& frame, const SceneBuffers& scene, const Simulations& simulations,
                      const SceneLighting& lighting, const OpaqueImages& opaque);

}  // namespace farframe::render
