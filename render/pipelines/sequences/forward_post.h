#pragma once

#include "render/passes/forward/opaque/opaque.h"
#include "render/pipelines/sequences/simulation.h"

namespace farframe::render {

/// Gives `frame.view` its resolution, and with TAA moves every other frame by half a pixel. It comes before all else.
void prepareForwardView(Frame& frame);

/// Whether `color` is the displayed picture as it is, with no pass after bloom.
bool forwardColorIsFinal(const Frame& frame);

/// As blendTransparent. Gives the matte if the background is transparent.
std::optional<Image> blendForward(const Frame& frame, const SceneBuffers& scene, const Simulations& simulations,
                                  const ForwardLighting& lighting, const Development& development,
                                  const ForwardTargets& targets, const Image& depth, const GroundShadow& ground);

/// Anti-aliases and upscales `targets.color` to `final`.
Image finishForward(const Frame& frame, const ForwardTargets& targets, const Image& depth,
                    const std::optional<Image>& matte);

}  // namespace farframe::render
