#ifndef FARFRAME_SHADERS_DEPTH_NORMAL_GLSL
#define FARFRAME_SHADERS_DEPTH_NORMAL_GLSL

#include "render/shaders/view.glsl"

// One pixel's step along the surface, to whichever side stays closer in depth and so is not across an edge.
vec3 stepAlongSurface(sampler2D depth, ivec2 pixel, float z, ivec2 axis) {
    ivec2 before = pixel - axis, after = pixel + axis;
    float zBefore = minOf(before) >= 0 ? texelFetch(depth, max(before, 0), 0).x : kLargestFloat;
    float zAfter =
        maxOf(after - view.size) < 0 ? texelFetch(depth, min(after, ivec2(view.size) - 1), 0).x : kLargestFloat;
    float side = abs(zAfter - z) < abs(zBefore - z) ? 1 : -1;
    float neighbour = min(side > 0 ? zAfter : zBefore, 2 * z);
    return side * (viewPosition(pixel + 0.5 + side * axis, neighbour) - viewPosition(pixel + 0.5, z));
}

// The view-space normal of the geometry itself, without normal maps. `z` is the pixel's own linear depth.
vec3 normalFromDepth(sampler2D depth, ivec2 pixel, float z) {
    return normalizeOr(
        cross(stepAlongSurface(depth, pixel, z, ivec2(0, 1)), stepAlongSurface(depth, pixel, z, ivec2(1, 0))),
        vec3(0, 0, 1));
}

#endif
