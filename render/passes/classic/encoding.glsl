#ifndef FARFRAME_PASSES_CLASSIC_ENCODING_GLSL
#define FARFRAME_PASSES_CLASSIC_ENCODING_GLSL

// What writers and readers of the classic G-buffer share.

#include "render/passes/classic/tuning.h"
#include "render/shaders/common.glsl"

layout(scalar) uniform Tuning {
    ClassicTuning tuning;
};

vec3 packNormal(vec3 normal) {
    return (normal + 1) * kClassicNormalScale;
}

vec3 unpackNormal(vec3 packed) {
    return normalizeOr(packed - kClassicNormalScale, vec3(0, 1, 0));
}

float ambientScale(float alpha) {
    return exp2(alpha * kClassicAmbientStops + kClassicDarkestStop);
}

// Eight bits have to serve a flame and a dark corner, so the channels share an exponent (Ward 1991). It
// takes only part of the darkness, so that the colour by itself still reads as a picture.
vec4 packAmbient(vec3 light) {
    float stops = log2(max(maxOf(light), 1e-30));
    float exponent = stops + clamp(-0.35 * stops, 0, 2.5);
    float alpha = saturate(ceil((exponent - kClassicDarkestStop) * (255 / kClassicAmbientStops)) / 255);
    return vec4(light / ambientScale(alpha), alpha);
}

vec3 unpackAmbient(vec4 packed) {
    return min(packed.rgb * ambientScale(packed.a), kLargestHalf);
}

#endif
