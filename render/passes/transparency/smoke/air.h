#pragma once

#include "render/passes/transparency/scene_lighting.h"
#include "render/passes/transparency/smoke/params.h"

namespace farframe::render {

/// The fog, and how the air is lit and sampled. Shaders read it through air.glsl.
struct Air : AirConstants {
    Air(const Frame& frame, const SceneLighting& sceneLighting);

    bool hasFog() const { return fogDensity > 0; }
    void bind(Pass& pass) const { pass.read("View", view).read("Air", constants); }

    uvec2 coarseSize{0};
    SceneLighting lighting;  // with hard shadows
    Buffer view;
    Buffer constants;
};

inline bool isSpot(const PunctualLight& light) {
    return light.cosOuter > -1;
}

}  // namespace farframe::render
