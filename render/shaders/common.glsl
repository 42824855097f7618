#ifndef FARFRAME_SHADERS_COMMON_GLSL
#define FARFRAME_SHADERS_COMMON_GLSL

#include "render/shaders/shared.h"

const float kPi = 3.14159265359;
const float kLargestFloat = 3.4e38;
const float kLargestHalf = 65000.0;  // also fits R11G11B10

#define saturate(x) clamp(x, 0.0, 1.0)

float square(float x) {
    return x * x;
}

float maxOf(vec2 v) {
    return max(v.x, v.y);
}

float maxOf(vec3 v) {
    return max(v.x, max(v.y, v.z));
}

float minOf(vec2 v) {
    return min(v.x, v.y);
}

float minOf(vec3 v) {
    return min(v.x, min(v.y, v.z));
}

// Works at any scale, and gives `fallback` for the zero vector.
vec3 normalizeOr(vec3 v, vec3 fallback) {
    float largest = maxOf(abs(v));
    return largest > 1e-35 ? normalize(v / largest) : fallback;
}

// Columns: two tangents, then n (Duff et al. 2017).
mat3 basisAround(vec3 n) {
    float s = n.z >= 0 ? 1 : -1;
    float a = -1 / (s + n.z);
    float b = n.x * n.y * a;
    return mat3(1 + s * n.x * n.x * a, s * b, -s * n.x, b, s + n.y * n.y * a, -n.y, n);
}

// Normals go by the cofactor matrix, which unlike the inverse exists for a flattened mesh too. Lengths change.
void transformTangentFrame(mat3 transform, inout vec3 normal, inout vec4 tangent) {
    mat3 cofactors =
        mat3(cross(transform[1], transform[2]), cross(transform[2], transform[0]), cross(transform[0], transform[1]));
    float handedness = dot(transform[0], cofactors[0]) < 0 ? -1 : 1;
    normal = cofactors * normal * handedness;
    tangent = vec4(transform * tangent.xyz, tangent.w * handedness);
}

// PCG (Jarzynski and Olano 2020).
uint hash(uint x) {
    uint state = x * 747796405u + 2891336453u;
    uint word = ((state >> ((state >> 28) + 4)) ^ state) * 277803737u;
    return (word >> 22) ^ word;
}

// Interleaved gradient noise (Jimenez 2014), from 0 to 1.
float pixelNoise(vec2 pixel) {
    return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

vec2 hammersley(uint index, uint count) {
    return vec2((index + 0.5) / count, bitfieldReverse(index) * exp2(-32.0));
}

#endif
