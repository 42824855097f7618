#ifndef FARFRAME_PASSES_INDIRECT_PROBES_LIGHT_HARMONICS_GLSL
#define FARFRAME_PASSES_INDIRECT_PROBES_LIGHT_HARMONICS_GLSL

#include "render/shaders/common.glsl"

// Three bands of spherical harmonics. Each is scaled to peak at 1, so that no moment is larger than the mean.
struct Harmonics {
    vec3 mean;
    mat3x4 low;  // a column for each colour. Band 1 comes first.
    mat3x4 high;
};

const Harmonics kNoHarmonics = Harmonics(vec3(0), mat3x4(0), mat3x4(0));

vec4 lowBasis(vec3 d) {
    return vec4(d, 2 * d.x * d.y);
}

vec4 highBasis(vec3 d) {
    return vec4(2 * d.y * d.z, 2 * d.z * d.x, 1.5 * d.z * d.z - 0.5, d.x * d.x - d.y * d.y);
}

// `radiance` is already divided by the number of rays.
void addRay(inout Harmonics sum, vec3 direction, vec3 radiance) {
    sum.mean += radiance;
    sum.low += outerProduct(lowBasis(direction), radiance);
    sum.high += outerProduct(highBasis(direction), radiance);
}

void addHarmonics(inout Harmonics sum, Harmonics h, float weight) {
    sum.mean += h.mean * weight;
    sum.low += h.low * weight;
    sum.high += h.high * weight;
}

Harmonics scaledHarmonics(Harmonics h, float scale) {
    return Harmonics(h.mean * scale, h.low * scale, h.high * scale);
}

// Irradiance over pi (Ramamoorthi and Hanrahan 2001). Opposite a strong light it rings, by a few percent of the mean.
vec3 ambientOf(Harmonics h, vec3 normal) {
    vec3 ambient = h.mean + (lowBasis(normal) * vec4(2, 2, 2, 15.0 / 16)) * h.low +
                   (highBasis(normal) * vec4(15, 15, 20, 15) / 16) * h.high;
    return max(ambient, 0.02 * h.mean);
}

#endif
