#ifndef FARFRAME_SHADERS_SURFACE_GLSL
#define FARFRAME_SHADERS_SURFACE_GLSL

#include "render/scene/gpu/types.h"
#include "render/shaders/common.glsl"

layout(constant_id = 101) const uint kLobes = 0;

const bool kHasSpecular = (kLobes & kLobeSpecular) != 0;
const bool kHasClearcoat = (kLobes & kLobeClearcoat) != 0;
const bool kHasSheen = (kLobes & kLobeSheen) != 0;
const bool kHasAnisotropy = (kLobes & kLobeAnisotropy) != 0;
const bool kHasIridescence = (kLobes & kLobeIridescence) != 0;
const bool kHasDiffuseTransmission = (kLobes & kLobeDiffuseTransmission) != 0;

// A material at one point, from its textures or from the G-buffer. Roughness is perceptual.
struct Surface {
    vec3 baseColor;
    float metallic;
    vec3 normal;
    float roughness;
    bool unlit;
    vec3 dielectricF0;
    float specularWeight;
    vec3 clearcoatNormal;
    float clearcoat;
    float clearcoatRoughness;
    vec3 sheenColor;
    float sheenRoughness;
    vec3 grain;  // the direction in which anisotropy stretches highlights: unit, and at right angles to the normal
    float anisotropy;
    float iridescence;
    float filmThickness;  // nanometres
    float filmIor;
    vec3 diffuseTransmissionColor;
    float diffuseTransmission;
};

Surface plainSurface(vec3 baseColor, float metallic, vec3 normal, float roughness) {
    return Surface(baseColor, metallic, normal, roughness, false, vec3(0.04), 1, normal, 0, 0, vec3(0), 0, vec3(0), 0,
                   0, 0, 1, vec3(0), 0);
}

// For Surface::grain: `direction` laid into the surface. Where it has no direction, any will do.
vec3 grainAlong(vec3 direction, vec3 normal) {
    vec3 across = cross(normal, normalizeOr(direction, normal));
    return dot(across, across) > 1e-6 ? normalize(cross(across, normal)) : basisAround(normal)[0];
}

#endif
