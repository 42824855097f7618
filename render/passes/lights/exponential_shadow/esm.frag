#version 460
#include "render/passes/lights/exponential_shadow/params.h"

uniform sampler2D shadowMap;

layout(location = 0) out float filtered;

// A tent over 4x4 source texels. Exponentials can be filtered where depths cannot (Annen et al. 2008).
void main() {
    const vec4 kTent = vec4(1, 3, 3, 1) / 8;
    ivec2 first = 2 * ivec2(gl_FragCoord.xy) - 1;
    filtered = 0;
    for (int i = 0; i < 16; ++i) {
        float depth = texelFetch(shadowMap, clamp(first + ivec2(i & 3, i >> 2), 0, int(kEsmSourceSize) - 1), 0).x;
        filtered += kTent[i & 3] * kTent[i >> 2] * exp(kEsmExponent * (0.5 - depth));
    }
}
