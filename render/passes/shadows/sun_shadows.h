#pragma once

#include "render/passes/shadows/coarse_shadow.h"

namespace farframe::render {

/// The opaque surfaces in view.
struct ShadowReceivers {
    Image depthStencil;  // with the receiver types of stencil.h
    Image depth;
};

/// The white buffer: at each pixel, one channel for each directional light, 1 where it reaches.
Image sunShadows(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight, const CoarseShadow& coarse,
                 const ShadowReceivers& receivers);

}  // namespace farframe::render
