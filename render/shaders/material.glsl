#ifndef FARFRAME_SHADERS_MATERIAL_GLSL
#define FARFRAME_SHADERS_MATERIAL_GLSL

// A glTF material in a fragment shader. drawScene binds it and sets kFeatures: unused textures compile away.

#include "render/shaders/surface.glsl"
#include "render/shaders/view.glsl"

layout(constant_id = 100) const uint kFeatures = 0;
#define hasFeature(bits) ((kFeatures & (bits)) != 0)

// The enumerators of TextureSlot.
const uint kBaseColor = 0, kMetallicRoughness = 1, kNormal = 2, kOcclusion = 3, kEmissive = 4, kSpecular = 5,
           kSpecularColor = 6, kClearcoat = 7, kClearcoatRoughness = 8, kClearcoatNormal = 9, kSheenColor = 10,
           kSheenRoughness = 11, kTransmission = 12, kThickness = 13, kAnisotropy = 14, kIridescence = 15,
           kIridescenceThickness = 16, kDiffuseTransmission = 17, kDiffuseTransmissionColor = 18, kLightmap = 19;

layout(set = 1, binding = 0, scalar) uniform Material {
    MaterialConstants boundMaterial;
};
layout(set = 1, binding = 1) uniform sampler2D baseColorMap;
layout(set = 1, binding = 2) uniform sampler2D metallicRoughnessMap;
layout(set = 1, binding = 3) uniform sampler2D normalMap;
layout(set = 1, binding = 4) uniform sampler2D occlusionMap;
layout(set = 1, binding = 5) uniform sampler2D emissiveMap;
layout(set = 1, binding = 6) uniform sampler2D specularMap;
layout(set = 1, binding = 7) uniform sampler2D specularColorMap;
layout(set = 1, binding = 8) uniform sampler2D clearcoatMap;
layout(set = 1, binding = 9) uniform sampler2D clearcoatRoughnessMap;
layout(set = 1, binding = 10) uniform sampler2D clearcoatNormalMap;
layout(set = 1, binding = 11) uniform sampler2D sheenColorMap;
layout(set = 1, binding = 12) uniform sampler2D sheenRoughnessMap;
layout(set = 1, binding = 13) uniform sampler2D transmissionMap;
layout(set = 1, binding = 14) uniform sampler2D thicknessMap;
layout(set = 1, binding = 15) uniform sampler2D anisotropyMap;
layout(set = 1, binding = 16) uniform sampler2D iridescenceMap;
layout(set = 1, binding = 17) uniform sampler2D iridescenceThicknessMap;
layout(set = 1, binding = 18) uniform sampler2D diffuseTransmissionMap;
layout(set = 1, binding = 19) uniform sampler2D diffuseTransmissionColorMap;
layout(set = 1, binding = 20) uniform sampler2D lightmap;

layout(scalar) readonly buffer Materials {
    MaterialConstants materials[];
};

// A shader that knows better than the batch which row of `materials` is its own defines this first.
#ifndef MATERIAL_ROW
#define MATERIAL_ROW boundMaterial.index
#endif

// No conditional operator here: glslang makes invalid code of one between structs in blocks.
MaterialFactors loadFactors() {
    if (hasFeature(kFeatureMaterialTable)) return materials[MATERIAL_ROW].factors;
    return boundMaterial.factors;
}

UvTransform loadUvTransform(uint slot) {
    if (hasFeature(kFeatureMaterialTable)) return materials[MATERIAL_ROW].uvTransforms[slot];
    return boundMaterial.uvTransforms[slot];
}

MaterialFactors material = loadFactors();

// Where a material is looked up.
struct MaterialPoint {
    vec4 uvs;  // both sets
    vec4 color;
    float lodBias;
};

bool transformsUvs(uint slot) {
    return hasFeature(kFeatureUvTransform) || slot == kLightmap;
}

// How a step in the mesh's two UV sets moves the texture's own.
vec2 uvStep(uint slot, vec4 step) {
    if (!transformsUvs(slot)) return step.xy;
    UvTransform transform = loadUvTransform(slot);
    return vec2(dot(transform.u, step), dot(transform.v, step));
}

vec2 uvOf(uint slot, vec4 uvs) {
    if (!transformsUvs(slot)) return uvs.xy;
    return uvStep(slot, uvs) + loadUvTransform(slot).offset;
}

// Lavapipe reads zero from a storage buffer in a quad's helper lanes, so nothing from the table may be differenced.
#define sampleBySlopes(map, slot, at)                                                   \
    textureGrad(map, uvOf(slot, at.uvs), uvStep(slot, dFdx(at.uvs)) * exp2(at.lodBias), \
                uvStep(slot, dFdy(at.uvs)) * exp2(at.lodBias))

#define hasMap(slot) hasFeature(1u << (slot))
// A macro, so that the slot stays a constant. A missing map is white.
#define sampleMap(map, slot, at)                                                                \
    (!hasMap(slot)                                              ? vec4(1)                       \
     : hasFeature(kFeatureMaterialTable) && transformsUvs(slot) ? sampleBySlopes(map, slot, at) \
                                                                : texture(map, uvOf(slot, at.uvs), at.lodBias))

vec4 materialColor(MaterialPoint at) {
    vec4 color = material.baseColor * sampleMap(baseColorMap, kBaseColor, at);
    return hasFeature(kFeatureVertexColor) ? color * at.color : color;
}

vec3 materialEmission(MaterialPoint at) {
    if (hasFeature(kFeatureUnlit)) return vec3(0);
    return material.emissive * view.emissionScale * sampleMap(emissiveMap, kEmissive, at).rgb;
}

float materialOcclusion(MaterialPoint at) {
    return mix(1, sampleMap(occlusionMap, kOcclusion, at).r, material.occlusionStrength);
}

// Baked indirect irradiance over pi, before environment.intensity. Only with kFeatureLightmap.
vec3 materialLightmap(MaterialPoint at) {
    return material.lightmapIntensity * sampleMap(lightmap, kLightmap, at).rgb;
}

float materialTransmission(MaterialPoint at) {
    if (!hasFeature(kFeatureTransmission) || hasFeature(kFeatureUnlit)) return 0;
    return material.transmission * sampleMap(transmissionMap, kTransmission, at).r;
}

// The way through its volume, for an instance that is enlarged by `scale`.
float materialThickness(MaterialPoint at, float scale) {
    return material.thickness * sampleMap(thicknessMap, kThickness, at).g * scale;
}

// Light that passes diffusely through a volume is absorbed on its way. materialSurface knows no scale to do that by.
void absorbDiffuseTransmission(inout Surface surface, MaterialPoint at, float scale) {
    if (kHasDiffuseTransmission)
        surface.diffuseTransmissionColor *= exp(-material.absorption * materialThickness(at, scale));
}

vec3 mappedNormal(vec3 texel, float scale, mat3 tangentFrame) {
    vec3 mapped = texel * 2 - 1;
    // Two-channel formats store no Z.
    if (texel.z == 0) mapped.z = sqrt(saturate(1 - dot(mapped.xy, mapped.xy)));
    return normalizeOr(tangentFrame * (mapped * vec3(scale, scale, 1)), tangentFrame[2]);
}

// `tangentFrame` holds the unit tangent, bitangent and normal.
Surface materialSurface(MaterialPoint at, vec3 baseColor, mat3 tangentFrame) {
    vec4 packed = sampleMap(metallicRoughnessMap, kMetallicRoughness, at);
    Surface surface =
        plainSurface(baseColor, material.metallic * packed.b, tangentFrame[2], material.roughness * packed.g);
    surface.unlit = hasFeature(kFeatureUnlit);
    if (hasMap(kNormal)) {
        surface.normal = mappedNormal(sampleMap(normalMap, kNormal, at).rgb, material.normalScale, tangentFrame);
    }
    if (hasFeature(kFeatureSpecularGlossiness)) {
        surface.roughness = 1 - (1 - material.roughness) * packed.a;
        surface.dielectricF0 = material.dielectricF0 * packed.rgb;
    } else if (kHasSpecular) {
        surface.dielectricF0 = min(material.dielectricF0 * sampleMap(specularColorMap, kSpecularColor, at).rgb, 1);
        surface.specularWeight = material.specular * sampleMap(specularMap, kSpecular, at).a;
    }
    if (kHasClearcoat && !surface.unlit) {
        surface.clearcoat = material.clearcoat * sampleMap(clearcoatMap, kClearcoat, at).r;
        surface.clearcoatRoughness =
            material.clearcoatRoughness * sampleMap(clearcoatRoughnessMap, kClearcoatRoughness, at).g;
        if (hasMap(kClearcoatNormal)) {
            vec3 texel = sampleMap(clearcoatNormalMap, kClearcoatNormal, at).rgb;
            surface.clearcoatNormal = mappedNormal(texel, material.clearcoatNormalScale, tangentFrame);
        }
    }
    if (kHasSheen && !surface.unlit) {
        surface.sheenColor = material.sheenColor * sampleMap(sheenColorMap, kSheenColor, at).rgb;
        surface.sheenRoughness = material.sheenRoughness * sampleMap(sheenRoughnessMap, kSheenRoughness, at).a;
    }
    if (kHasAnisotropy) {
        vec3 texel = sampleMap(anisotropyMap, kAnisotropy, at).rgb;
        vec2 mapped = hasMap(kAnisotropy) ? texel.rg * 2 - 1 : vec2(1, 0), turn = material.anisotropyDirection;
        surface.grain =
            grainAlong(mat2x3(tangentFrame) * (mapped.x * turn + mapped.y * vec2(-turn.y, turn.x)), surface.normal);
        surface.anisotropy = material.anisotropy * texel.b;
    }
    if (kHasIridescence) {
        surface.iridescence = material.iridescence * sampleMap(iridescenceMap, kIridescence, at).r;
        surface.filmThickness = mix(material.iridescenceThickness.x, material.iridescenceThickness.y,
                                    sampleMap(iridescenceThicknessMap, kIridescenceThickness, at).g);
        surface.filmIor = material.iridescenceIor;
    }
    if (kHasDiffuseTransmission) {
        surface.diffuseTransmission =
            material.diffuseTransmission * sampleMap(diffuseTransmissionMap, kDiffuseTransmission, at).a;
        surface.diffuseTransmissionColor = material.diffuseTransmissionColor *
                                           sampleMap(diffuseTransmissionColorMap, kDiffuseTransmissionColor, at).rgb;
    }
    return surface;
}

#endif
