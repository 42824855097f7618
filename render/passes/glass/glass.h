#pragma once

#include "render/passes/transparency/transparency.h"

namespace farframe::render {

/// The pass `glass`: blended and transmissive meshes, and water. Those that refract write to `opaque.depthStencil`.
void drawGlass(const Frame& frame, const SceneBuffers& scene, const Ripples& ripples, const SceneLighting& lighting,
               const OpaqueImages& opaque);

}  // namespace farframe::render
