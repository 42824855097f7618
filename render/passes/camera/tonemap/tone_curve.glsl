#ifndef FARFRAME_PASSES_CAMERA_TONEMAP_TONE_CURVE_GLSL
#define FARFRAME_PASSES_CAMERA_TONEMAP_TONE_CURVE_GLSL

// Bound by Pass::use(ToneCurve(frame)).

#include "render/shaders/color.glsl"

layout(constant_id = 140) const uint kToneCurve = 0;
layout(constant_id = 149) const bool kDithers = false;

// Just under one step, so that black and white stay as they are.
const float kDitherRange = 0.98 / 255;

// Khronos PBR Neutral: base colours under even white light come out as they went in.
vec3 neutralCurve(vec3 color) {
    const float kFresnel = 0.04, kKnee = 0.8 - kFresnel, kDesaturation = 0.15;
    float low = min(minOf(color), 2 * kFresnel);
    color -= low - low * low / (4 * kFresnel);
    float peak = max(maxOf(color), kKnee);
    float fitted = 1 - square(1 - kKnee) / (peak + 1 - 2 * kKnee);
    return mix(vec3(fitted), color * (fitted / peak), 1 / (kDesaturation * (peak - fitted) + 1));
}

// The fit of Narkowicz 2016, at the exposure of the original.
vec3 acesCurve(vec3 color) {
    color *= 0.6;
    return color * (2.51 * color + 0.03) / (color * (2.43 * color + 0.59) + 0.14);
}

// Reinhard et al. 2002.
vec3 reinhardCurve(vec3 color) {
    return color / (1 + color);
}

float dither() {
    return kDithers ? (pixelNoise(gl_FragCoord.xy) - 0.5) * kDitherRange : 0;
}

// From exposed radiance to linear colour that a display can show.
vec3 toneCurve(vec3 color) {
    if (kToneCurve == 0) color = neutralCurve(color);
    if (kToneCurve == 1) color = acesCurve(color);
    if (kToneCurve == 2) color = reinhardCurve(color);
    return saturate(color);
}

// From exposed radiance to displayed sRGB.
vec3 toneMap(vec3 color) {
    return srgbFromLinear(toneCurve(color)) + dither();
}

// A background's own colour comes out exactly: only what covers or shades it is dithered.
vec3 displayedOverBackground(vec3 color, float covered) {
    return srgbFromLinear(saturate(color)) + dither() * saturate(100 * covered);
}

#endif
