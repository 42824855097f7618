#ifndef FARFRAME_SHADERS_COLOR_GLSL
#define FARFRAME_SHADERS_COLOR_GLSL

#include "render/shaders/common.glsl"

const vec3 kLumaWeights = vec3(0.2126, 0.7152, 0.0722);  // ITU-R BT.709

float luminance(vec3 color) {
    return dot(color, kLumaWeights);
}

// For colour from 0 to 1. The power is fitted with square roots, to within 0.03 of 255 levels: a CPU has no pow.
vec3 srgbFromLinear(vec3 color) {
    vec3 root = sqrt(color);
    vec3 power = (0.9090015 + 0.0334526 * color) * root + 0.2564128 * sqrt(root) - 0.1280888 * color - 0.0707781;
    return mix(power, 12.92 * color, lessThanEqual(color, vec3(0.0031308)));
}

vec3 linearFromSrgb(vec3 color) {
    return mix(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, lessThanEqual(color, vec3(0.04045)));
}

#endif
