#ifndef FARFRAME_PASSES_INDIRECT_ENVIRONMENT_ENVIRONMENT_GLSL
#define FARFRAME_PASSES_INDIRECT_ENVIRONMENT_ENVIRONMENT_GLSL

// Bound by Pass::use(environmentLight).

#include "render/passes/indirect/environment/params.h"
#include "render/shaders/shading.glsl"

uniform samplerCube environmentIrradiance;
uniform samplerCube environmentSpecular;
layout(scalar) uniform Environment {
    SkyConstants environment;
};

// Irradiance over pi.
vec3 environmentAmbient(vec3 normal) {
    return textureLod(environmentIrradiance, normal, 0).rgb * environment.intensity;
}

vec3 environmentReflection(vec3 normal, vec3 toEye, float roughness) {
    float mip = roughness * (textureQueryLevels(environmentSpecular) - 1);
    return textureLod(environmentSpecular, dominantReflection(normal, toEye, roughness), mip).rgb *
           environment.intensity;
}

// As if nothing stood between the surface and the sky.
Lighting shadeEnvironment(Shading s) {
    Surface surface = s.surface;
    vec3 coat =
        kHasClearcoat ? environmentReflection(surface.clearcoatNormal, s.toEye, surface.clearcoatRoughness) : vec3(0);
    return shadeAmbient(s, environmentAmbient(surface.normal),
                        environmentReflection(surface.normal, s.toEye, surface.roughness), coat);
}

#endif
