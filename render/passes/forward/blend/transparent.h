#pragma once

#include "render/passes/forward/opaque/opaque.h"
#include "render/passes/simulation/particles/particles.h"
#include "render/passes/simulation/ripples/ripples.h"

namespace farframe::render {

/// The pass `transparent`, and on one of its two paths `composite`: blends meshes and particles over `targets.color`
/// after tone mapping, colour and bloom alike. `depth` is linear.
void blendTransparent(const Frame& frame, const SceneBuffers& scene, const Ripples& ripples, const Particles& particles,
                      const ForwardLighting& lighting, const Development& development, const ForwardTargets& targets,
                      const Image& depth);

}  // namespace farframe::render
