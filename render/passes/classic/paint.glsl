#ifndef FARFRAME_PASSES_CLASSIC_PAINT_GLSL
#define FARFRAME_PASSES_CLASSIC_PAINT_GLSL

// A glTF surface in the classic G-buffer's terms. Bound by Pass::use(ambience).

#include "render/passes/classic/encoding.glsl"
#include "render/passes/indirect/global_light/probe_samples.glsl"

uniform usampler2D probeSamples;

// With one width of highlight for all, metal would be black almost everywhere without some diffuse colour.
const float kMetalAlbedo = 0.3;

struct Paint {
    vec3 albedo;
    vec3 specular;
    float fresnel;
    vec3 ambient;
};

// `z` is this pixel's linear depth. The G-buffer has no room for roughness, which dims the highlight instead.
Paint paintOf(Surface surface, vec3 emission, float occlusion, float z) {
    if (surface.unlit) return Paint(vec3(0), vec3(0), 0, surface.baseColor);
    Shading shading = beginShading(surface, towardEye(gl_FragCoord.xy));
    vec3 world = worldPosition(gl_FragCoord.xy, z);
    Lighting around = shadeSurroundings(shading, world, surroundingsOfPixel(probeSamples, shading, world, z));
    float fresnel = saturate(tuning.fresnelLevel * pow(max(1 - shading.nDotV, 1e-9), tuning.fresnelExponent));
    vec3 reflectance = mix(surface.dielectricF0 * surface.specularWeight, surface.baseColor, surface.metallic);
    return Paint(surface.baseColor * mix(1 - surface.diffuseTransmission, kMetalAlbedo, surface.metallic),
                 reflectance * (1 - surface.roughness) * fresnel, fresnel,
                 min((surface.baseColor * around.diffuse + around.specular) * occlusion + emission, kLargestHalf));
}

#endif
