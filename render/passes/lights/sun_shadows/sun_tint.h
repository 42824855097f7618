#pragma once

#include "render/passes/geometry/instances/scene_update.h"
#include "render/passes/lights/sun/sunlight.h"

namespace farframe::render {

/// The colour that stained glass gives to the sunlight behind it. Shaders read it through sun_tint.glsl.
struct SunTint {
    std::optional<Image> map;  // unset: all sunlight keeps its colour
    std::optional<Buffer> constants;

    void bind(Pass& pass) const {
        pass.constant("kHasSunTint", map.has_value()).read("sunTintMap", map, kBilinear).read("SunTint", constants);
    }
};

SunTint sunTint(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight);

}  // namespace farframe::render
