#version 460
#include "render/passes/indirect/ao/similarity.glsl"

uniform sampler2D noisy;

layout(location = 0) out vec2 result;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy), last = textureSize(noisy, 0) - 1;
    float own = texelFetch(noisy, texel, 0).y;
    vec2 sum = vec2(0);
    for (int i = 0; i < 16; ++i) {
        vec2 other = texelFetch(noisy, clamp(texel + ivec2(i & 3, i >> 2) - 1, ivec2(0), last), 0).xy;
        sum += vec2(other.x, 1) * similarity(own, other.y);
    }
    result = vec2(sum.x / sum.y, own);
}
