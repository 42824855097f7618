#pragma once

#include "render/passes/forward/opaque/forward_lighting.h"
#include "render/passes/geometry/instances/draw_arguments.h"
#include "render/passes/shading/sky/sky.h"

namespace farframe::render {

struct ForwardTargets {
    Image color;  // displayed colour, and the bloom intensity in alpha
    Image depthStencil;
};

/// What `color` and its earlier copies mean. With `isFinal`, its colour is also the buffer `final`.
Meaning forwardColorMeaning(bool isFinal);

/// The passes `opaque` and `sky`.
ForwardTargets drawOpaque(const Frame& frame, const SceneBuffers& scene, const DrawList& draws,
                          const Image& depthStencil, const ForwardLighting& lighting, const SkyInView& sky,
                          const Development& development, bool isFinal);

/// Meters the exposure from the bloom intensity in `targets.color`, which `development` made.
void meterForward(const Frame& frame, const Exposure& exposure, const ForwardTargets& targets,
                  const Development& development);

/// Tone mapping cannot wait for the exposure here. So after a cut, this draws the scene once just to meter it.
void meterAfterCut(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, const Image& depthStencil,
                   const ForwardLighting& lighting, const SkyInView& sky, const Exposure& exposure);

/// Joins `color` and its matte: see declareLayer.
Image forwardLayer(const Frame& frame, const Image& color, const Image& matte);

/// Gives `instance_id`, and offers `object_id`. It draws only when they are tapped.
Image identifyForward(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, const Image& depthStencil);

}  // namespace farframe::render
