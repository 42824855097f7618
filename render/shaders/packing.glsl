#ifndef FARFRAME_SHADERS_PACKING_GLSL
#define FARFRAME_SHADERS_PACKING_GLSL

#include "render/shaders/common.glsl"

// Unit vectors as points of the unit square (Cigolle et al. 2014).

vec2 foldOctahedron(vec2 p) {
    return (1 - abs(p.yx)) * vec2(p.x >= 0 ? 1 : -1, p.y >= 0 ? 1 : -1);
}

vec2 encodeOctahedral(vec3 n) {
    n /= abs(n.x) + abs(n.y) + abs(n.z);
    return (n.z >= 0 ? n.xy : foldOctahedron(n.xy)) * 0.5 + 0.5;
}

vec3 decodeOctahedral(vec2 encoded) {
    vec2 p = encoded * 2 - 1;
    float z = 1 - abs(p.x) - abs(p.y);
    return normalize(vec3(z >= 0 ? p : foldOctahedron(p), z));
}

// RGB9E5: three mantissas that share an exponent.
uint packRadiance(vec3 radiance) {
    radiance = clamp(radiance, 0, kLargestHalf);
    uint exponent = uint(max(int(floatBitsToUint(maxOf(radiance) * 1.001) >> 23) - 111, 0));
    uvec3 mantissas = uvec3(radiance * uintBitsToFloat((151 - exponent) << 23) + 0.5);
    return mantissas.r | mantissas.g << 9 | mantissas.b << 18 | exponent << 27;
}

vec3 unpackRadiance(uint bits) {
    return vec3(ivec3(uvec3(bits, bits >> 9, bits >> 18) & 511)) * uintBitsToFloat(((bits >> 27) + 103) << 23);
}

#endif
