#pragma once

#include "render/passes/lighting/scene_lighting.h"
#include "render/passes/simulation/simulation.h"

namespace farframe::render {

/// The lit opaque scene.
struct OpaqueImages {
    Image hdr;
    Image depthStencil;
    Image depth;
};

/// Adds glass, water, smoke and fog to `opaque.hdr`.
void drawTransparency(const Frame& frame, const SceneBuffers& scene, const Simulations& simulations,
                      const SceneLighting& lighting, const OpaqueImages& opaque);

}  // namespace farframe::render
