#version 460
#include "render/passes/gbuffer/gbuffer.glsl"
#include "render/passes/global_light/probe_samples.glsl"
#include "render/shaders/view.glsl"

uniform sampler2D depth;

layout(location = 0) out uvec4 samples;

void main() {
    ivec2 pixel = sampledPixel(ivec2(gl_FragCoord.xy), textureSize(depth, 0));
    float distance = texelFetch(depth, pixel, 0).x;
    vec3 toEye = towardEye(pixel + 0.5);
    // A thin thing against the sky may have no other sample than these, so they look from outside the grid.
    bool isSky = distance > kLargestFloat;
    vec3 normal = isSky ? toEye : unpackNormal(texelFetch(gbufferNormal, pixel, 0).xy);
    vec3 world = worldPosition(pixel + 0.5, min(distance, 1e20));
    samples = packSample(blendProbes(world, normal, toEye), normal, min(distance, 1e30));
}
