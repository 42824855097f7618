#version 460
#include "render/passes/transparency/smoke/air.glsl"

uniform sampler2D deviceDepth;
uniform sampler2D coarseDepth;
uniform sampler2D inScattered;

layout(location = 0) out vec4 color;

// Fog's opacity comes from the pixel's own depth, so that an edge finer than the coarse pixels gets no halo.
void main() {
    float depth = depthOrSky(texelFetch(deviceDepth, ivec2(gl_FragCoord.xy), 0).x);
    vec2 coarseSize = textureSize(inScattered, 0);
    vec2 place = clamp(gl_FragCoord.xy * view.inverseSize * coarseSize - 0.5, vec2(0), coarseSize - 1.001);
    ivec2 low = ivec2(place);
    vec2 toward = place - low;

    // In the order of textureGather.
    vec4 weights = vec4(1 - toward.x, toward.x, toward.x, 1 - toward.x) * vec4(toward.yy, 1 - toward.yy) + 1e-3;
    weights *= depthLikeness(depth, textureGather(coarseDepth, (low + 1) / coarseSize));
    vec4 mean = mat4(texelFetch(inScattered, low + ivec2(0, 1), 0), texelFetch(inScattered, low + 1, 0),
                     texelFetch(inScattered, low + ivec2(1, 0), 0), texelFetch(inScattered, low, 0)) *
                (weights / dot(weights, vec4(1)));

    color = vec4(mean.rgb, 1) * opacityOf(air.fogDensity * rayLength(gl_FragCoord.xy, depth) + mean.a);
}
