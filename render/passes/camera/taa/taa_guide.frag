#version 460
#include "render/passes/camera/lens.glsl"
#include "render/passes/camera/motion.glsl"
#include "render/passes/camera/taa/params.h"
#include "render/shaders/filters.glsl"

layout(constant_id = 0) const bool kDistorts = false;

uniform sampler2D colors;
uniform sampler2D previousSurfaces;  // zero after a change of scale
layout(push_constant, scalar) uniform Push {
    TaaGuideParams params;
};

layout(location = 0) out vec2 motion;
layout(location = 1) out vec4 low;
layout(location = 2) out vec4 high;
layout(location = 3) out vec4 surface;

// What was nearer than this share of a surface's depth was something else, in front of it.
const float kSameSurface = 0.9;
// Surfaces whose motion differs by less keep their common edge.
const float kSlipPixels = 1;

// The texel and its four diagonal neighbours, which reach as far as all eight.
ivec2 nearestAround(ivec2 texel, inout float nearest) {
    ivec2 found = texel;
    for (int i = 0; i < 4; ++i) {
        ivec2 corner = clamp(texel + 2 * ivec2(i & 1, i >> 1) - 1, ivec2(0), ivec2(view.size) - 1);
        float there = texelFetch(depths, corner, 0).x;
        found = there < nearest ? corner : found;
        nearest = min(nearest, there);
    }
    return found;
}

// The range of the 3x3 colours, cut to so many deviations around their mean (Salvi 2016).
void boundColors(ivec2 texel, float deviations) {
    vec3 least = vec3(kLargestHalf), most = vec3(0), sum = vec3(0), squares = vec3(0);
    for (int i = 0; i < 9; ++i) {
        vec3 color = finiteRadiance(clampedTexel(colors, texel + ivec2(i % 3, i / 3) - 1).rgb);
        least = min(least, color);
        most = max(most, color);
        sum += color;
        squares += color * color;
    }
    vec3 mean = sum / 9, reach = deviations * sqrt(max(squares / 9 - mean * mean, 0));
    low.rgb = clamp(mean - reach, least, most);
    high.rgb = clamp(mean + reach, least, most);
}

// Something in front hid the point, or else passed by so closely that the history holds a part of its edge.
bool wasHidden(vec2 before, float nearnessBefore) {
    vec4 found = clampedTexel(previousSurfaces, ivec2(before * view.size));
    bool passes = distance(found.xy, motion) > kSlipPixels;
    return (passes ? found.w : found.z) * kSameSurface > nearnessBefore;
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    float depth = texelFetch(depths, texel, 0).x, nearest = depth;
    ivec2 front = nearestAround(texel, nearest);

    vec2 now = gl_FragCoord.xy * view.inverseSize;
    vec2 before = now + mix(vec2(0), motionAt(front, nearest) * view.inverseSize, bvec2(params.moves != 0));
    vec2 shift = kDistorts ? throughLens(params.lens, before) - throughLens(params.lens, now) : before - now;
    motion = clamp(shift * params.outputSize, -kLargestHalf, kLargestHalf);

    surface = vec4(motion, min(params.sceneRadius / vec2(depth, nearest), kLargestHalf));
    bool uncovered = wasHidden(before, surface.w / max(previousClip(front, nearest).w, 1e-4));
    bool outside = maxOf(abs(before - 0.5)) > 0.5;
    high.a = params.hasHistory == 0 || outside || (uncovered && params.moves != 0) ? 1 : 0;

    // Moving history blurs with each resampling and is more often wrong, so it is kept shorter and on a shorter rein.
    float haste = saturate(length(motion));
    low.a = mix(params.leastShare, params.movingShare, haste);
    boundColors(texel, mix(3, 1.25, haste));
}
