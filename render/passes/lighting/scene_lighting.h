#pragma once

#include "render/passes/global_light/probes.h"
#include "render/passes/lights/local_lights.h"

namespace farframe::render {

/// All light, for passes that shade what the G-buffer does not hold.
struct SceneLighting {
    BrdfTable brdf;
    Sunlight sunlight;
    CoarseShadow sunShadow;
    LocalLights lights;
    Probes probes;
};

}  // namespace farframe::render
