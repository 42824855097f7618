#pragma once

#include "render/passes/simulation/ripples/ripples.h"
#include "render/passes/transparency/opaque_images.h"
#include "render/passes/transparency/scene_lighting.h"

namespace farframe::render {

/// The pass `glass`: blended and transmissive meshes, and water. Those that refract write to `opaque.depthStencil`.
void drawGlass(const Frame& frame, const SceneBuffers& scene, const Ripples& ripples, const SceneLighting& lighting,
               const OpaqueImages& opaque);

}  // namespace farframe::render
