#ifndef FARFRAME_SHADERS_COLOR_GLSL
#define FARFRAME_SHADERS_COLOR_GLSL

#include "render/shaders/common.glsl"

const vec3 kLumaWeights = vec3(0.2126, 0.7152, 0.0722);  // ITU-R BT.709

float luminance(vec3 color) {
    return dot(color, kLumaWeights);
}

// For colour from 0 to 1. The power is fitted with square roots, to within 0.2 of 255 levels: a CPU has no pow.
vec3 srgbFromLinear(vec3 color) {
    vec3 root = sqrt(color);
    return mix(0.827152 * root + 0.301416 * sqrt(root) - 0.051599 * color - 0.076969, 12.92 * color,
               lessThanEqual(color, vec3(0.0031308)));
}

vec3 linearFromSrgb(vec3 color) {
    return mix(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, lessThanEqual(color, vec3(0.04045)));
}

#endif
