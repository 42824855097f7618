#pragma once

#include "render/passes/indirect/environment/environment.h"
#include "render/passes/shading/ground_shadow/ground_shadow.h"

namespace farframe::render {

/// The sky as a background. Shaders read it through sky_in_view.glsl.
struct SkyInView {
    SkyInView(const Frame& frame, const Sunlight& sunlight, const EnvironmentLight& environment,
              const GroundShadow& ground);

    void bind(Pass& pass) const;

    Sky sky;
    Image blurred;
    float blur;
    GroundShadow ground;
};

/// Fills the pixels of `hdr` where nothing is, if the sky is the background.
void drawSky(const Frame& frame, const SkyInView& sky, const Image& depthStencil, const Image& hdr);

}  // namespace farframe::render
