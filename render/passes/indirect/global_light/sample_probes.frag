#version 460
#include "render/passes/geometry/gbuffer/gbuffer.glsl"
#include "render/passes/indirect/ao/upsample.glsl"
#include "render/passes/indirect/global_light/probe_samples.glsl"

layout(constant_id = 1) const bool kHasAo = false;

uniform sampler2D depth;

layout(location = 0) out uvec4 samples;

void main() {
    ivec2 pixel = sampledPixel(ivec2(gl_FragCoord.xy), textureSize(depth, 0));
    float z = texelFetch(depth, pixel, 0).x;
    samples = sampleProbesAt(pixel, unpackNormal(texelFetch(gbufferNormal, pixel, 0).xy), z,
                             kHasAo ? upsampleAo(pixel, z) : 1);
}
