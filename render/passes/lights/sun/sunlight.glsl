#ifndef FARFRAME_PASSES_LIGHTS_SUN_SUNLIGHT_GLSL
#define FARFRAME_PASSES_LIGHTS_SUN_SUNLIGHT_GLSL

// Bound by Pass::use(sunlight).

#include "render/passes/lights/sun/sunlight_constants.h"
#include "render/shaders/shading.glsl"

layout(constant_id = 103) const uint kDirectionalLights = 1;

layout(scalar) uniform Sunlight {
    DirectionalLight directionalLights[kMaxDirectionalLights];
};

// `lit` has each light's shadow, as the white buffer does. `sunTint` filters the first light.
void addSunlight(inout Lighting sum, Shading s, vec4 lit, vec3 sunTint) {
    for (uint i = 0; i < kDirectionalLights; ++i) {
        addLight(sum, s, directionalLights[i].toLight,
                 directionalLights[i].irradiance * lit[i] * (i == 0 ? sunTint : vec3(1)));
    }
}

void addSunlight(inout Lighting sum, Shading s, vec4 lit) {
    addSunlight(sum, s, lit, vec3(1));
}

#endif
