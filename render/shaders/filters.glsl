#ifndef FARFRAME_SHADERS_FILTERS_GLSL
#define FARFRAME_SHADERS_FILTERS_GLSL

#include "render/shaders/common.glsl"

// One NaN or infinity would spread through every filter, and stay in the history.
vec3 finiteRadiance(vec3 radiance) {
    return mix(vec3(0), min(radiance, kLargestHalf), greaterThan(radiance, vec3(0)));
}

vec4 clampedTexel(sampler2D image, ivec2 texel) {
    return texelFetch(image, clamp(texel, ivec2(0), textureSize(image, 0) - 1), 0);
}

// Catmull-Rom from five bilinear taps: the corners weigh little, and are left out (Jimenez 2016).
vec3 catmullRom(sampler2D image, vec2 uv) {
    vec2 size = textureSize(image, 0);
    vec2 first = floor(uv * size - 0.5) + 0.5, f = uv * size - first;
    vec2 before = -0.5 * f * (1 - f) * (1 - f), after = -0.5 * f * f * (1 - f), inner = 1 - before - after;
    vec2 middle = (first + f * (0.5 + f * (2 - 1.5 * f)) / inner) / size;
    vec2 low = (first - 1) / size, high = (first + 2) / size;

    vec4 sum = vec4(textureLod(image, middle, 0).rgb, 1) * (inner.x * inner.y);
    sum += vec4(textureLod(image, vec2(low.x, middle.y), 0).rgb, 1) * (before.x * inner.y);
    sum += vec4(textureLod(image, vec2(high.x, middle.y), 0).rgb, 1) * (after.x * inner.y);
    sum += vec4(textureLod(image, vec2(middle.x, low.y), 0).rgb, 1) * (inner.x * before.y);
    sum += vec4(textureLod(image, vec2(middle.x, high.y), 0).rgb, 1) * (inner.x * after.y);
    return sum.rgb / sum.a;
}

#endif
