#ifndef FARFRAME_SCENE_GPU_MATERIAL_TYPES_H
#define FARFRAME_SCENE_GPU_MATERIAL_TYPES_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// The constant kFeatures, which specialises a shader for a batch. Bit n is TextureSlot n, up to the lightmap.
const uint kFeatureLightmap = 1 << 19;
const uint kFeatureAlphaTest = 1 << 20;
const uint kFeatureUnlit = 1 << 21;
const uint kFeatureSpecularGlossiness = 1 << 22;
const uint kFeatureFlatShading = 1 << 23;
const uint kFeatureVertexColor = 1 << 24;
const uint kFeatureUvTransform = 1 << 25;  // a texture other than the lightmap has a transform, or the second UV set
const uint kFeatureTransmission = 1 << 26;
// The constants come from the frame's table of all materials: the batch has many, or they change with time.
const uint kFeatureMaterialTable = 1 << 27;

// The constant kLobes: what some material of the scene has beyond plain metallic-roughness.
const uint kLobeSpecular = 1;
const uint kLobeClearcoat = 2;
const uint kLobeSheen = 4;
const uint kLobeAnisotropy = 8;
const uint kLobeIridescence = 16;
const uint kLobeDiffuseTransmission = 32;

// Takes (uv0, uv1) to one texture's coordinates.
struct UvTransform {
    vec4 u;
    vec4 v;
    vec2 offset;
};

// See Material.
struct MaterialFactors {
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
    vec2 anisotropyDirection;  // a unit vector in tangent space
    float anisotropy;
    float dispersion;
    float iridescence;
    float iridescenceIor;
    vec2 iridescenceThickness;  // where its texture is 0, and 1
    vec3 diffuseTransmissionColor;
    float diffuseTransmission;
    float lightmapIntensity;
};

// A row of the table of materials. It is padded so that each row can also be bound alone, as a uniform buffer.
struct MaterialConstants {
    MaterialFactors factors;
    uint index;
    uint padding[10];
    UvTransform uvTransforms[20];
};

SHARED_END

#endif
