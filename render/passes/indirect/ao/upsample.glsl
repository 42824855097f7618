// Bound by Pass::use(coarseAo).

#include "render/passes/indirect/ao/similarity.glsl"

layout(push_constant) uniform Push {
    float sceneRadius;
};

uniform sampler2D coarseAo;

float upsampleAo(ivec2 pixel, float depth) {
    ivec2 last = textureSize(coarseAo, 0) - 1;
    float own = logDepth(depth, sceneRadius);
    // The blur's window is even, so coarse texel t is centred half a spacing after its own pixel.
    vec2 position = max(vec2(pixel) * (1.0 / kSpacing) - 0.5, 0);
    ivec2 low = ivec2(position), high = min(low + 1, last);
    vec2 toward = clamp(fract(position), 0.1, 0.9);
    vec4 weights = vec4(1 - toward.x, toward.x, 1 - toward.x, toward.x) * vec4(1 - toward.yy, toward.yy);
    mat4x2 texels = mat4x2(texelFetch(coarseAo, low, 0).xy, texelFetch(coarseAo, ivec2(high.x, low.y), 0).xy,
                           texelFetch(coarseAo, ivec2(low.x, high.y), 0).xy, texelFetch(coarseAo, high, 0).xy);
    for (int i = 0; i < 4; ++i) weights[i] *= similarity(own, texels[i].y);
    return (texels * weights).x / dot(weights, vec4(1));
}
