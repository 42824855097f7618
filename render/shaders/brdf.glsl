#ifndef FARFRAME_SHADERS_BRDF_GLSL
#define FARFRAME_SHADERS_BRDF_GLSL

// The terms of glTF 2.0's Appendix B and of KHR_materials_sheen. `alpha` is roughness squared.

#include "render/shaders/common.glsl"

// Below this, a light's highlight is smaller than a pixel and brighter than a half float.
const float kMinRoughness = 0.045;
const float kMinSheenRoughness = 0.07;

// Trowbridge and Reitz 1975.
float ggxDistribution(float nDotH, float alpha) {
    return square(alpha / (square(nDotH * alpha) + max(1 - nDotH * nDotH, 0))) / kPi;
}

// Height-correlated Smith masking (Heitz 2014), over 4 (n.l) (n.v).
float ggxVisibility(float nDotV, float nDotL, float alpha) {
    float a2 = alpha * alpha;
    return 0.5 / max(nDotL * sqrt(mix(nDotV * nDotV, 1, a2)) + nDotV * sqrt(mix(nDotL * nDotL, 1, a2)), 1e-6);
}

float ggx(float nDotV, float nDotL, float nDotH, float roughness) {
    float alpha = square(max(roughness, kMinRoughness));
    return ggxDistribution(nDotH, alpha) * ggxVisibility(nDotV, nDotL, alpha);
}

// The light that leaves a white metal after several bounces, over that which leaves after one: 1 / E - 1, for GGX's
// albedo E. A least-squares fit, good to 3.5% of the whole.
float ggxLostShare(float nDotV, float roughness) {
    const mat3 kFit = mat3(1.541, -3.118, 1.490, -3.804, 14.459, -9.115, 2.421, -9.268, 7.656);
    float alpha = roughness * roughness;
    return max(alpha * dot(vec3(1, nDotV, nDotV * nDotV) * kFit, vec3(1, alpha, alpha * alpha)), 0);
}

// A half vector around +Z, with density D(h) (n.h).
vec3 sampleGgx(vec2 random, float alpha) {
    float cosine = sqrt((1 - random.x) / (1 + (alpha * alpha - 1) * random.x));
    float sine = sqrt(saturate(1 - cosine * cosine));
    return vec3(sine * cos(2 * kPi * random.y), sine * sin(2 * kPi * random.y), cosine);
}

// Schlick 1994: how far reflectance has gone from its value head-on toward that at grazing angles.
float fresnelWeight(float cosine) {
    float x = saturate(1 - cosine);
    return square(square(x)) * x;
}

// The "Charlie" distribution (Estevez and Kulla 2017) with the visibility of Neubelt and Pettineo 2013.
float sheenLobe(float nDotV, float nDotL, float nDotH, float roughness) {
    float power = 1 / square(max(roughness, kMinSheenRoughness));
    float distribution = (2 + power) * pow(max(1 - nDotH * nDotH, 1e-7), power / 2) / (2 * kPi);
    return distribution * saturate(1 / (4 * (nDotL + nDotV - nDotL * nDotV)));
}

#endif
