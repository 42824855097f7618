#pragma once

#include "render/passes/geometry/instances/scene_update.h"
#include "render/passes/lights/sun/sunlight.h"

namespace farframe::render {

/// A ground under the scene's lowest point, of which only the shadow shows. Shaders read it through ground_shadow.glsl.
struct GroundShadow {
    std::optional<Image> reaching;  // unset: there is no ground
    std::optional<Buffer> constants;

    void bind(Pass& pass) const {
        pass.constant("kHasGround", reaching.has_value())
            .read("groundReaching", reaching, kBilinear)
            .read("Ground", constants);
    }
};

/// Draws the scene from many directions of the sky and the sun, and sums the light that gets past it. That is done
/// again only when the light or the pose changes, and with fewer directions for as long as they keep changing.
GroundShadow groundShadow(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight);

}  // namespace farframe::render
