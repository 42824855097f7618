#ifndef FARFRAME_PASSES_TRANSPARENCY_SMOKE_AIR_LIGHTS_GLSL
#define FARFRAME_PASSES_TRANSPARENCY_SMOKE_AIR_LIGHTS_GLSL

// The radiance that a point of the air scatters toward the eye, for an albedo of 1.

#include "render/passes/transparency/scene_lighting.glsl"
#include "render/passes/transparency/smoke/air.glsl"

// `sunlit` is the first light's shadow.
vec3 scatteredSunlight(vec3 toEye, float anisotropy, float sunlit) {
    vec3 sum = vec3(0);
    for (uint i = 0; i < kDirectionalLights; ++i) {
        float phase = phaseFunction(-dot(directionalLights[i].toLight, toEye), anisotropy);
        sum += directionalLights[i].irradiance * (i == 0 ? phase * sunlit : phase);
    }
    return sum;
}

vec3 scatteredLocalLight(uint index, vec3 world, vec3 toEye, float anisotropy) {
    IncidentLight light = incidentLight(visibleLights[index], world);
    float lit = kLocalShadowTaps > 0 ? localShadow(min(index, kMaxShadowedLights - 1), world, vec3(0)) : 1;
    lit = mix(1, lit, index < air.shadowedLights);
    return light.irradiance * (lit * phaseFunction(-dot(light.toLight, toEye), anisotropy));
}

#endif
