#ifndef FARFRAME_SCENE_GPU_MATERIAL_TYPES_H
#define FARFRAME_SCENE_GPU_MATERIAL_TYPES_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// The constant kFeatures, which specialises a shader for a batch. Bit n is TextureSlot n, up to the lightmap.
const uint kFeatureLightmap = 1 << 14;
const uint kFeatureAlphaTest = 1 << 15;
const uint kFeatureUnlit = 1 << 16;
const uint kFeatureSpecularGlossiness = 1 << 17;
const uint kFeatureFlatShading = 1 << 18;
const uint kFeatureVertexColor = 1 << 19;
const uint kFeatureUvTransform = 1 << 20;  // a texture other than the lightmap has a transform, or the second UV set
const uint kFeatureTransmission = 1 << 21;

// The constant kLobes: what some material of the scene has beyond plain metallic-roughness.
const uint kLobeSpecular = 1;
const uint kLobeClearcoat = 2;
const uint kLobeSheen = 4;

// Takes (uv0, uv1) to one texture's coordinates.
struct UvTransform {
    vec4 u;
    vec4 v;
    vec2 offset;
};

// See Material.
struct MaterialConstants {
    vec4 baseColor;
    vec3 emissive;
    float alphaCutoff;
    float metallic;
    float roughness;
    float normalScale;
    float occlusionStrength;
    vec3 dielectricF0;
    float specular;
    vec3 sheenColor;
    float sheenRoughness;
    float clearcoat;
    float clearcoatRoughness;
    float clearcoatNormalScale;
    float subsurface;
    float transmission;
    float thickness;
    float ior;
    uint surface;     // SurfaceKind
    vec3 absorption;  // per unit of length, for Beer's law
    float shadowCutoff;
    float lightmapIntensity;
    UvTransform uvTransforms[15];
};

SHARED_END

#endif
