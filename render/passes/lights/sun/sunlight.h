#pragma once

#include "render/passes/lights/light_settings.h"
#include "render/passes/lights/sun/sunlight_constants.h"

namespace farframe::render {

/// The frame's directional lights, in its unit of light. Shaders read them through sunlight.glsl.
struct Sunlight {
    /// The sun comes first, even at zero intensity, so that `sun_shadow` always has a meaning.
    std::vector<DirectionalLight> lights;
    vec3 toSun{0, 1, 0};
    Buffer constants;
    bool shutOut = false;       // none that casts shadows reaches anything in view
    bool behindSheets = false;  // what keeps the sun from much of the view has no thickness

    void bind(Pass& pass) const { pass.read("Sunlight", constants).constant("kDirectionalLights", lights.size()); }
};

/// The scene's own directional lights, or else a default sun. The `sun.` settings override the first.
Sunlight gatherSunlight(const Frame& frame);

/// The same, with the lights that cast shadows put out.
Sunlight inShade(const Frame& frame, Sunlight sunlight);

/// Whether any `sun.` setting is made.
bool choosesSun(const Settings& settings);

}  // namespace farframe::render
