#pragma once

#include "render/passes/indirect/probes/light/probes.h"
#include "render/passes/lights/lamps/local_lights.h"

namespace farframe::render {

/// All light, for passes that shade what the G-buffer does not hold. Shaders read it through scene_lighting.glsl.
struct SceneLighting {
    BrdfTable brdf;
    Sunlight sunlight;
    CoarseShadow sunShadow;
    LocalLights lights;
    Probes probes;

    void bind(Pass& pass) const { pass.use(brdf).use(sunlight).use(sunShadow).use(lights).use(probes); }
};

}  // namespace farframe::render
