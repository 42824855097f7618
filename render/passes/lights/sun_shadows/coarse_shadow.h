#pragma once

#include "render/passes/geometry/instances/scene_update.h"
#include "render/passes/lights/sun/sunlight.h"

namespace farframe::render {

/// One shadow map of the sun over the whole scene, for what is not in the depth buffer: glass, smoke and probes.
/// Shaders read it through coarse_shadow.glsl.
struct CoarseShadow {
    Image map;
    Buffer constants;

    void bind(Pass& pass) const { pass.read("coarseShadowMap", map, kShadowCompare).read("CoarseShadow", constants); }
};

CoarseShadow coarseShadow(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight);

}  // namespace farframe::render
