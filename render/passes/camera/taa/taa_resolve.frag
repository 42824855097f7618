#version 460
// The one pass that runs for every output pixel when upscaling: all that can be is left to taa_guide.frag.
#include "render/passes/camera/exposure/exposure.glsl"
#include "render/passes/camera/lens.glsl"
#include "render/passes/camera/taa/params.h"
#include "render/shaders/filters.glsl"

layout(constant_id = 0) const uint kGathered = kTaaOfRadiance;
layout(constant_id = 1) const bool kDistorts = false;
layout(constant_id = 2) const uint kHistory = kTaaCubic;

uniform sampler2D colors;
uniform sampler2D history;
uniform sampler2D motions;
uniform sampler2D lows;
uniform sampler2D highs;
layout(push_constant, scalar) uniform Push {
    TaaResolveParams params;
};

layout(location = 0) out vec4 resolved;

// Unlike mix(), it is sure to keep a value that does not change. A half float may be rounded down in each frame.
#define moved(old, new, share) ((old) + ((new) - (old)) * (share))

vec3 blend(vec3 old, vec3 new, float share) {
    if (kGathered == kTaaOfLayer) return moved(old, new, share);
    // Squares of displayed colour are close enough to linear.
    if (kGathered == kTaaOfPicture) return sqrt(mix(old * old, new* new, share));

    // Weighed as they will be shown, or the edge of a highlight stays jagged (Karis 2014).
    new = finiteRadiance(new);
    vec2 weights = vec2(1 - share, share) / (1 + exposure.scale * vec2(maxOf(old), maxOf(new)));
    return moved(old, new, weights.y / (weights.x + weights.y));
}

// The guide has no room for its bounds, so they come from the four nearest samples.
float earlierOpacity(vec2 before, vec2 inView) {
    if (kHistory == kTaaTrusted) return texelFetch(history, ivec2(gl_FragCoord.xy), 0).a;
    vec4 near = textureGather(colors, inView, 3);
    return clamp(textureLod(history, before, 0).a, minOf(min(near.xy, near.zw)), maxOf(max(near.xy, near.zw)));
}

void main() {
    vec2 uv = gl_FragCoord.xy * params.inverseOutputSize;
    vec2 position = (kDistorts ? behindLens(params.lens, uv) : uv) * params.viewSize + params.jitter;
    vec2 nearest = clamp(floor(position), vec2(0), params.viewSize - 1);
    vec2 toSample = nearest + 0.5 - position;

    vec4 low = texelFetch(lows, ivec2(nearest), 0), high = texelFetch(highs, ivec2(nearest), 0);
    vec2 before = uv + texelFetch(motions, ivec2(nearest), 0).xy * params.inverseOutputSize;
    vec3 old = kHistory == kTaaCubic ? catmullRom(history, before) : textureLod(history, before, 0).rgb;
    old = kHistory == kTaaTrusted ? texelFetch(history, ivec2(gl_FragCoord.xy), 0).rgb : clamp(old, low.rgb, high.rgb);

    // With no history to fill the gaps between samples, they are interpolated.
    float rejected = high.a;
    vec4 new =
        textureLod(colors, (position + toSample * (params.sharpness * (1 - rejected))) * params.inverseViewSize, 0);
    float closeness = square(max(1 - params.falloff * dot(toSample, toSample), 0.25));
    float share = max(low.a * closeness, rejected);
    resolved = vec4(blend(old, new.rgb, share), 1);
    if (kGathered == kTaaOfLayer) {
        float opacity = earlierOpacity(before, position * params.inverseViewSize);
        resolved.a = moved(opacity, new.a, share);
    }
}
