#pragma once

#include "render/passes/forward/opaque.h"
#include "render/passes/simulation/simulation.h"

namespace farframe::render {

/// The pass `transparent`, and on one of its two paths `composite`: blends meshes and particles over `targets.color`
/// after tone mapping, colour and bloom alike. `depth` is linear.
void blendTransparent(const Frame& frame, const SceneBuffers& scene, const Simulations& simulations,
                      const ForwardLighting& lighting, const Development& development, const ForwardTargets& targets,
                      const Image& depth);

}  // namespace farframe::render
