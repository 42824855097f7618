#pragma once

#include "render/passes/frame.h"
#include "render/passes/lights/sun/sunlight_constants.h"

namespace farframe::render {

/// The frame's directional lights. Shaders read them through sunlight.glsl.
struct Sunlight {
    /// The sun comes first, even at zero intensity, so that `sun_shadow` always has a meaning.
    std::vector<DirectionalLight> lights;
    vec3 toSun{0, 1, 0};
    Buffer constants;

    void bind(Pass& pass) const { pass.read("Sunlight", constants).constant("kDirectionalLights", lights.size()); }
};

/// The scene's own directional lights, or else a default sun. The `sun.` settings override the first.
Sunlight gatherSunlight(const Frame& frame);

}  // namespace farframe::render
