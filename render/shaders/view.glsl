#ifndef FARFRAME_SHADERS_VIEW_GLSL
#define FARFRAME_SHADERS_VIEW_GLSL

// Bound by Pass::use(view). `pixel` is as in gl_FragCoord, and `depth` is linear.

#include "render/shaders/common.glsl"
#include "render/shaders/view_constants.h"

layout(scalar) uniform View {
    ViewConstants view;
};

float linearDepth(float deviceDepth) {
    return (deviceDepth * view.depthFromDevice.x + view.depthFromDevice.y) /
           (deviceDepth * view.depthFromDevice.z + view.depthFromDevice.w);
}

vec3 viewPosition(vec2 pixel, float depth) {
    return vec3((pixel * view.rayFromPixel.xy + view.rayFromPixel.zw) * (view.orthographic > 0 ? 1 : depth), -depth);
}

vec3 worldPosition(vec2 pixel, float depth) {
    return (view.worldFromView * vec4(viewPosition(pixel, depth), 1)).xyz;
}

// The unit vector from whatever the pixel shows toward the camera, in world space.
vec3 towardEye(vec2 pixel) {
    vec2 slope = (pixel * view.rayFromPixel.xy + view.rayFromPixel.zw) * (1 - view.orthographic);
    return mat3(view.worldFromView) * normalize(vec3(-slope, 1));
}

// The height of one pixel at this depth, in scene units.
float pixelFootprint(float depth) {
    return abs(view.rayFromPixel.y) * (view.orthographic > 0 ? 1 : depth);
}

vec2 pixelFromClip(vec4 clip) {
    return (clip.xy / clip.w * 0.5 + 0.5) * view.size;
}

#endif
