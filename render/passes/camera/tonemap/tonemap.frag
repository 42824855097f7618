#version 460
#include "render/passes/camera/exposure/exposure.glsl"
#include "render/passes/camera/lens.glsl"
#include "render/passes/camera/matte/matte.glsl"
#include "render/passes/camera/tonemap/params.h"
#include "render/passes/camera/tonemap/tone_curve.glsl"
#include "render/shaders/filters.glsl"

layout(constant_id = 0) const bool kBloom = false;
layout(constant_id = 1) const bool kDistorts = false;
layout(constant_id = 2) const bool kAberrates = false;
layout(constant_id = 3) const uint kBackground = kSkyBackground;

uniform sampler2D radiance;
uniform sampler2D bloom;
uniform sampler2D mattes;
layout(push_constant, scalar) uniform Push {
    TonemapParams params;
};

layout(location = 0) out vec4 picture;

// The scene is tone mapped as if it filled the pixel, so that its edges and glass keep their colour over any
// background.
vec4 overBackground(vec3 exposed, vec4 matte) {
    // One opacity lets through only the grey part of a tint. A highlight cannot be brighter than white, so it covers
    // more.
    vec3 tint = matte.rgb - minOf(matte.rgb);
    float opacity = max(1 - minOf(matte.rgb), min(maxOf(exposed), 1));
    float inverse = 1 / max(opacity, 1e-4);
    vec3 own = toneCurve(exposed * inverse);
    float withShadow = opacityOverGround(opacity, matte.a);
    if (kBackground == kTransparentBackground) {
        return vec4(opacity * saturate(displayedOverBackground(own + tint * inverse, opacity)), withShadow);
    }
    vec3 behind = params.backgroundColor * matte.a * (tint + 1 - opacity);
    return vec4(displayedOverBackground(opacity * own + behind, withShadow), 1);
}

void main() {
    vec2 uv = gl_FragCoord.xy * params.inverseSize;
    if (kDistorts) uv = behindLens(params.lens, uv);
    vec3 color = kDistorts ? textureLod(radiance, uv, 0).rgb : texelFetch(radiance, ivec2(gl_FragCoord.xy), 0).rgb;
    if (kAberrates) {
        vec2 fringe = (uv - 0.5) * params.lens.aberration;
        color.r = textureLod(radiance, uv - fringe, 0).r;
        color.b = textureLod(radiance, uv + fringe, 0).b;
    }
    color = finiteRadiance(color);
    vec4 matte = vec4(0);
    if (kBackground != kSkyBackground)
        matte = kDistorts ? textureLod(mattes, uv, 0) : texelFetch(mattes, ivec2(gl_FragCoord.xy), 0);
    if (kBloom) color = mix(color, textureLod(bloom, uv, 0).rgb * (1 - minOf(matte.rgb)), params.bloomShare);
    color *= exposure.scale;
    picture = kBackground == kSkyBackground ? vec4(toneMap(color), 1) : overBackground(color, matte);
}
