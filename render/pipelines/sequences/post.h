#pragma once

#include "render/passes/camera/exposure/exposure.h"
#include "render/passes/camera/lens_flaws.h"
#include "render/passes/camera/motion.h"

namespace farframe::render {

/// Gives `frame.view` the resolution and the jitter that anti-aliasing wants. It comes before all else.
void prepareView(Frame& frame);

struct PostInputs {
    Image hdr;
    Image depthStencil;
    Image depth;
    std::optional<Image> velocity;  // see Motion
    std::optional<Image> matte;     // unless the background is the sky
};

/// From radiance to `final`.
Image postProcess(const Frame& frame, const Exposure& exposure, const PostInputs& inputs);

/// Anti-aliases a layer (see declareLayer) and presents it. Only TAA distorts it.
Image finishLayer(const Frame& frame, const Image& layer, const Motion& motion, const LensFlaws& lens);

}  // namespace farframe::render
