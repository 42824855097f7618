#pragma once

#include "render/passes/simulation/particles/particles.h"
#include "render/passes/transparency/opaque_images.h"
#include "render/passes/transparency/scene_lighting.h"

namespace farframe::render {

/// Adds all that is in the air to `opaque.hdr`: the passes `particle_light`, `smoke`, `smoke_apply` and `specks`.
/// Air ends at the depth in `opaque.depthStencil`, which by now includes windows and water.
void drawAir(const Frame& frame, const Particles& particles, const SceneLighting& lighting, const OpaqueImages& opaque);

}  // namespace farframe::render
