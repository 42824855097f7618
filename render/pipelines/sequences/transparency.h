#pragma once

#include "render/passes/shading/ground_shadow/ground_shadow.h"
#include "render/passes/transparency/opaque_images.h"
#include "render/passes/transparency/scene_lighting.h"
#include "render/pipelines/sequences/simulation.h"

namespace farframe::render {

/// Adds glass, water, smoke and fog to `opaque.hdr`. Gives the matte, unless the background is the sky.
std::optional<Image> drawTransparency(const Frame& frame, const SceneBuffers& scene, const Simulations& simulations,
                                      const SceneLighting& lighting, const OpaqueImages& opaque,
                                      const GroundShadow& ground);

/// Whether any mesh or particle is transparent.
bool hasTransparent(const Frame& frame, const Simulations& simulations);

}  // namespace farframe::render
