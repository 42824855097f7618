#pragma once

#include "render/passes/geometry/instances/scene_update.h"
#include "render/passes/lights/sun/sunlight.h"

namespace farframe::render {

/// The opaque surfaces in view.
struct ShadowReceivers {
    Image depthStencil;  // with the receiver types of stencil.h; it comes out as it went in
    Image depth;
    bool classified = false;  // every surface has a stencil class, and so kStencilScratch; else none has
};

/// The white buffer: at each pixel, one channel for each directional light, 1 where it reaches.
Image sunShadows(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight,
                 const ShadowReceivers& receivers);

}  // namespace farframe::render
