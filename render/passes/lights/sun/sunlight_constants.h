#ifndef FARFRAME_PASSES_LIGHTS_SUN_SUNLIGHT_CONSTANTS_H
#define FARFRAME_PASSES_LIGHTS_SUN_SUNLIGHT_CONSTANTS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// One for each channel of the white buffer.
const uint kMaxDirectionalLights = 4;

struct DirectionalLight {
    vec3 toLight;
    uint castsShadows;
    vec3 irradiance;
    uint unused;
};

SHARED_END

#endif
