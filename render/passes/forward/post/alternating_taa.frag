#version 460
#include "render/passes/forward/post/params.h"
#include "render/shaders/view.glsl"

uniform sampler2D color0, color1, color2;
uniform sampler2D depth0, depth1, depth2;
layout(scalar) uniform Reprojection {
    AlternatingTaaConstants taa;
};

layout(location = 0) out vec4 resolved;

const float kDepthTolerance = 0.03;
const vec2 kColorTolerance = vec2(0.04, 0.16);

vec3 reproject(int age, float depth) {
    vec4 before = taa.beforeFromNow[age - 1] * vec4(gl_FragCoord.xy, depth, 1);
    return before.xyz / max(before.w, 1e-20);
}

bool sameDepth(float a, float b) {
    return abs(a - b) <= kDepthTolerance * max(a, b);
}

// The frame before has the other jitter, so at an edge it differs rightly, and cannot be judged by itself. The one
// before that has this frame's jitter: where it agrees with this frame, the one between is taken to be good too.
void main() {
    vec3 now = textureLod(color0, (gl_FragCoord.xy + view.jitter) * view.inverseSize, 0).rgb;
    float depth = texelFetch(depth0, ivec2(gl_FragCoord.xy), 0).x;
    vec3 at1 = reproject(1, depth), at2 = reproject(2, depth);
    vec2 uv1 = at1.xy * view.inverseSize, uv2 = at2.xy * view.inverseSize;
    vec3 last = textureLod(color1, uv1, 0).rgb;

    float change = maxOf(abs(textureLod(color2, uv2, 0).rgb - now));
    bool sameSurface = sameDepth(textureLod(depth2, uv2 - view.jitter * view.inverseSize, 0).x, at2.z) ||
                       sameDepth(textureLod(depth1, uv1, 0).x, at1.z);
    bool onScreen = maxOf(abs(uv1 - 0.5)) <= 0.5 + maxOf(view.inverseSize);
    float trust = sameSurface && onScreen ? 1 - smoothstep(kColorTolerance.x, kColorTolerance.y, change) : 0;
    resolved = vec4(mix(now, last, 0.5 * trust), 1);
}
