#version 460
#include "render/shaders/view.glsl"

layout(push_constant, scalar) uniform Push {
    vec3 toSun;  // in view space
};
uniform sampler2D depth;

layout(location = 0) out vec4 white;

// How far behind a surface a point may lie, in the steps that led to it, and still count as having gone through it.
const float kSheetThickness = 6;

bool isJustBehindSurface(vec3 point, float step) {
    vec2 pixel = (point.xy / (view.orthographic > 0 ? 1 : -point.z) - view.rayFromPixel.zw) / view.rayFromPixel.xy;
    // The farthest of four, so that no plane hides a point above itself.
    vec4 depths = textureGather(depth, pixel * view.inverseSize);
    float behind = -point.z - maxOf(max(depths.xy, depths.zw));
    bool inView = all(greaterThan(pixel, vec2(0.5))) && all(lessThan(pixel, view.size - 0.5));
    return inView && behind > 0.01 * step && behind < kSheetThickness * step;
}

// A contact shadow, for the few pixels that a shadow map's bias lifts through a wall of no thickness.
void main() {
    float z = texelFetch(depth, ivec2(gl_FragCoord.xy), 0).x;
    vec3 point = viewPosition(gl_FragCoord.xy, z);
    float step = 3 * pixelFootprint(z);
    bool hidden =
        isJustBehindSurface(point + toSun * step, step) || isJustBehindSurface(point + toSun * (3 * step), 3 * step);
    white = vec4(hidden ? 0 : 1, 1, 1, 1);
}
