#version 460
#include "render/passes/ao/similarity.glsl"

layout(push_constant) uniform Push {
    float sceneRadius;
};

uniform sampler2D depth;
uniform sampler2D coarse;

layout(location = 0) out float ao;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(coarse, 0) - 1;
    float own = logDepth(texelFetch(depth, pixel, 0).x, sceneRadius);
    // The blur's window is even, so coarse texel t is centred half a spacing after its own pixel.
    vec2 position = max(vec2(pixel) * (1.0 / kSpacing) - 0.5, 0);
    ivec2 low = ivec2(position), high = min(low + 1, last);
    vec2 toward = clamp(fract(position), 0.1, 0.9);
    vec4 weights = vec4(1 - toward.x, toward.x, 1 - toward.x, toward.x) * vec4(1 - toward.yy, toward.yy);
    mat4x2 texels = mat4x2(texelFetch(coarse, low, 0).xy, texelFetch(coarse, ivec2(high.x, low.y), 0).xy,
                           texelFetch(coarse, ivec2(low.x, high.y), 0).xy, texelFetch(coarse, high, 0).xy);
    for (int i = 0; i < 4; ++i) weights[i] *= similarity(own, texels[i].y);
    ao = (texels * weights).x / dot(weights, vec4(1));
}
