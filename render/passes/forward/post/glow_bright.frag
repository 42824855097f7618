#version 460
#include "render/passes/forward/opaque/bloom_intensity.glsl"
#include "render/shaders/color.glsl"

uniform sampler2D color;
layout(push_constant, scalar) uniform Push {
    vec2 inverseSize;
};

layout(location = 0) out vec3 bright;

// More would let one pixel of a highlight flash over its whole neighbourhood.
const float kBrightestGlow = 24;

void main() {
    bright = vec3(0);
    for (int i = 0; i < 4; ++i) {
        vec4 texel = textureLod(color, (gl_FragCoord.xy + 0.5 * vec2(i & 1, i >> 1) - 0.25) * inverseSize, 0);
        float excess = clamp(luminanceFromBloom(texel.a) - 1, 0, kBrightestGlow);
        bright += texel.rgb * texel.rgb * (excess / 4);
    }
}
