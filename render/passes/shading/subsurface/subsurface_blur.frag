#version 460
#include "render/passes/geometry/gbuffer/gbuffer.glsl"
#include "render/passes/shading/subsurface/params.h"
#include "render/shaders/view.glsl"

// One half of a separable diffusion profile (Jimenez et al. 2015).

layout(constant_id = 0) const bool kVertical = false;
layout(constant_id = 1) const int kTapsEachSide = 8;

layout(push_constant, scalar) uniform Push {
    SubsurfaceParams params;
};
uniform sampler2D source;
uniform sampler2D depth;

layout(location = 0) out vec4 scattered;  // alpha is the share of light that scatters

// By how many powers of e each channel fades over the radius. Light goes farthest in the colour that the material
// absorbs least, which gives skin its red shadow edges and wax its amber ones.
vec3 extinction(vec3 baseColor) {
    vec3 tint = (baseColor + 0.01) / (maxOf(baseColor) + 0.01);
    return 3 / max(tint * tint, 0.1);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float z = texelFetch(depth, pixel, 0).x;
    float radiusInPixels = min(params.radius / pixelFootprint(z), maxOf(view.size));
    vec3 fading = extinction(texelFetch(gbufferAlbedo, pixel, 0).rgb);

    // Tap i lies at (i / n)^2 of the radius, and stands for a stretch in proportion to 2 i. The centre's is 1 / 2.
    vec3 total = vec3(0.5), sum = total * texelFetch(source, pixel, 0).rgb;
    for (int tap = 0; tap < 2 * kTapsEachSide; ++tap) {
        float i = tap / 2 + 1, along = square(i / kTapsEachSide);
        int shift = int(round(along * radiusInPixels)) * (tap % 2 * 2 - 1);
        ivec2 other = clamp(pixel + (kVertical ? ivec2(0, shift) : ivec2(shift, 0)), ivec2(0), ivec2(view.size) - 1);
        vec4 light = texelFetch(source, other, 0);
        float share = kVertical ? light.a : texelFetch(gbufferMisc, other, 0).w;
        float across = min(abs(texelFetch(depth, other, 0).x - z) / params.radius, 100);
        vec3 weight = share > 0 ? 2 * i * exp(-fading * length(vec2(along, across))) : vec3(0);
        sum += weight * light.rgb;
        total += weight;
    }
    scattered = vec4(sum / total, texelFetch(gbufferMisc, pixel, 0).w);
}
