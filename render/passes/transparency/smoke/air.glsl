#ifndef FARFRAME_PASSES_TRANSPARENCY_SMOKE_AIR_GLSL
#define FARFRAME_PASSES_TRANSPARENCY_SMOKE_AIR_GLSL

// What the passes of smoke and fog share. Bound by Pass::use(air).

#include "render/passes/transparency/smoke/params.h"
#include "render/shaders/view.glsl"

layout(scalar) uniform Air {
    AirConstants air;
};

// In place of a depth. Unlike infinity, it can be compared with depths by ratio.
const float kSkyDepth = 0;

float depthOrSky(float deviceDepth) {
    return deviceDepth > 0 ? max(linearDepth(deviceDepth), 1e-30) : kSkyDepth;
}

// The pixel of the view that a coarse pixel stands for.
vec2 pixelOfCoarse(vec2 coarse) {
    return floor((floor(coarse) + 0.5) * air.coarsePixel) + 0.5;
}

// How far a pixel's ray goes through the air.
float rayLength(vec2 pixel, float depth) {
    vec2 slope = (pixel * view.rayFromPixel.xy + view.rayFromPixel.zw) * (1 - view.orthographic);
    return depth != kSkyDepth ? depth * sqrt(1 + dot(slope, slope)) : air.skyDistance;
}

// Beer's law, and its inverse. The series keep thin air exact.
float opacityOf(float opticalDepth) {
    return opticalDepth < 0.01 ? opticalDepth * (1 - opticalDepth / 2) : 1 - exp(-opticalDepth);
}

float opticalDepthOf(float opacity) {
    return opacity < 0.01 ? opacity * (1 + opacity / 2) : -log(1 - opacity);
}

// Henyey and Greenstein 1941. The cosine is 1 for light that goes straight on.
float phaseFunction(float cosine, float anisotropy) {
    float base = 1 + anisotropy * (anisotropy - 2 * cosine);
    return (1 - anisotropy * anisotropy) * inversesqrt(base) / (4 * kPi * base);
}

// Each 3x3 block of coarse pixels samples at nine offsets, so that their mean has neither noise nor bands.
float marchOffset(vec2 coarse) {
    ivec2 cell = ivec2(coarse) % 3;
    return (3 * ((cell.x + cell.y) % 3) + (cell.x + 2 * cell.y) % 3 + 0.5) / 9;
}

// 1 on the same surface, and almost nothing across an edge.
vec4 depthLikeness(float own, vec4 others) {
    vec4 difference = abs(others - own) / max(max(others, own), 1e-30);
    return saturate(2 - 8 * difference) + 1e-3 * (1.001 - difference);
}

#endif
