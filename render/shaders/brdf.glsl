#ifndef FARFRAME_SHADERS_BRDF_GLSL
#define FARFRAME_SHADERS_BRDF_GLSL

// The terms of glTF 2.0's Appendix B and of its material extensions. `alpha` is roughness squared.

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

// The same lobe, rougher along X by `anisotropy` (Burley 2012; Heitz 2014). The normal is +Z.
float anisotropicGgx(vec3 toEye, vec3 toLight, vec3 halfway, float roughness, float anisotropy) {
    float across = square(max(roughness, kMinRoughness));
    vec3 alpha = vec3(mix(across, 1, square(anisotropy)), across, 1);
    vec3 stretched = halfway / alpha;
    float distribution = 1 / (kPi * alpha.x * alpha.y * square(max(dot(stretched, stretched), 1)));
    return distribution * 0.5 / max(toLight.z * length(toEye * alpha) + toEye.z * length(toLight * alpha), 1e-6);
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

// How much of the interference between two waves, one `delay` nanometres behind, is left in red, green and blue. It is
// the Fourier transform of the eye's colour matching functions, which Belcour and Barla 2017 fit with four Gaussians.
vec3 fringeContrast(float delay) {
    const vec4 kPeaks = vec4(1.6810e-3, 2.2399e-3, 1.7953e-3, 2.2084e-3);  // X twice, Y and Z; waves per nanometre
    const vec4 kVariances = vec4(4.3278e-9, 4.5282e-9, 9.3046e-9, 6.6121e-9);
    const vec4 kAreas = vec4(0.8466, 0.1539, 1.0002, 1.0011);
    const vec3 kX = vec3(3.2405, -0.9693, 0.0556);
    const mat4x3 kToRgb = mat4x3(kX, kX, vec3(-1.5371, 1.8760, -0.2040), vec3(-0.4985, 0.0416, 1.0572));
    float phase = 2 * kPi * delay;
    return kToRgb * (kAreas * cos(kPeaks * phase) * exp(-kVariances * square(phase))) / (kToRgb * kAreas);
}

// The reflectance of a thin film on a base that by itself reflects `baseF0` head-on: the first three terms of Airy's
// sum, with Schlick's approximation at both faces of the film, as KHR_materials_iridescence has it.
vec3 thinFilmReflectance(vec3 baseF0, float filmIor, float thickness, float cosine) {
    float cosineInFilm = sqrt(saturate(1 - (1 - cosine * cosine) / square(filmIor)));
    float top = mix(square((filmIor - 1) / (filmIor + 1)), 1, fresnelWeight(cosine));
    vec3 baseAmplitude = sqrt(min(baseF0, 0.9999));
    vec3 baseIor = (1 + baseAmplitude) / (1 - baseAmplitude);
    vec3 bottomAmplitude = (filmIor - baseIor) / (filmIor + baseIor);
    vec3 bottom = mix(bottomAmplitude * bottomAmplitude, vec3(1), fresnelWeight(cosineInFilm));

    // A wave that a denser base reflects comes back upside down.
    vec3 roundTrip = sqrt(min(top * bottom, 0.9999)) * (step(0, bottomAmplitude) * 2 - 1);
    vec3 fromWithin = square(1 - top) * bottom / (1 - roundTrip * roundTrip);
    float delay = 2 * filmIor * thickness * cosineInFilm;
    vec3 fringes = roundTrip * (fringeContrast(delay) + roundTrip * fringeContrast(2 * delay));
    return saturate(top + fromWithin + 2 * (fromWithin - (1 - top)) * fringes);
}

// The "Charlie" distribution (Estevez and Kulla 2017) with the visibility of Neubelt and Pettineo 2013.
float sheenLobe(float nDotV, float nDotL, float nDotH, float roughness) {
    float power = 1 / square(max(roughness, kMinSheenRoughness));
    float distribution = (2 + power) * pow(max(1 - nDotH * nDotH, 1e-7), power / 2) / (2 * kPi);
    return distribution * saturate(1 / (4 * (nDotL + nDotV - nDotL * nDotV)));
}

#endif
