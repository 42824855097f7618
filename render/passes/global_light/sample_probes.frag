#version 460
#include "render/passes/gbuffer/gbuffer.glsl"
#include "render/passes/global_light/probe_samples.glsl"

uniform sampler2D depth;

layout(location = 0) out uvec4 samples;

void main() {
    ivec2 pixel = sampledPixel(ivec2(gl_FragCoord.xy), textureSize(depth, 0));
    samples =
        sampleProbesAt(pixel, unpackNormal(texelFetch(gbufferNormal, pixel, 0).xy), texelFetch(depth, pixel, 0).x);
}
