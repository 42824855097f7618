#version 460
#include "render/passes/camera/exposure/exposure.glsl"
#include "render/passes/camera/lens.glsl"
#include "render/passes/camera/tonemap/params.h"
#include "render/passes/camera/tonemap/tone_curve.glsl"
#include "render/shaders/filters.glsl"

layout(constant_id = 0) const bool kBloom = false;
layout(constant_id = 1) const bool kDistorts = false;
layout(constant_id = 2) const bool kAberrates = false;

uniform sampler2D radiance;
uniform sampler2D bloom;
layout(push_constant, scalar) uniform Push {
    TonemapParams params;
};

layout(location = 0) out vec4 picture;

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
    if (kBloom) color = mix(color, textureLod(bloom, uv, 0).rgb, params.bloomShare);
    picture = vec4(toneMap(color * exposure.scale), 1);
}
