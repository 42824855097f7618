#ifndef FARFRAME_SHADERS_SURFACE_GLSL
#define FARFRAME_SHADERS_SURFACE_GLSL

#include "render/scene/gpu/types.h"
#include "render/shaders/common.glsl"

layout(constant_id = 101) const uint kLobes = 0;

const bool kHasSpecular = (kLobes & kLobeSpecular) != 0;
const bool kHasClearcoat = (kLobes & kLobeClearcoat) != 0;
const bool kHasSheen = (kLobes & kLobeSheen) != 0;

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
};

Surface plainSurface(vec3 baseColor, float metallic, vec3 normal, float roughness) {
    return Surface(baseColor, metallic, normal, roughness, false, vec3(0.04), 1, normal, 0, 0, vec3(0), 0);
}

#endif
