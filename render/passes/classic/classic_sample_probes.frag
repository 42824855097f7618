#version 460
#include "render/passes/indirect/global_light/probe_samples.glsl"
#include "render/shaders/depth_normal.glsl"

uniform sampler2D depth;

layout(location = 0) out uvec4 samples;

void main() {
    ivec2 pixel = sampledPixel(ivec2(gl_FragCoord.xy), textureSize(depth, 0));
    float z = texelFetch(depth, pixel, 0).x;
    samples = sampleProbesAt(pixel, mat3(view.worldFromView) * normalFromDepth(depth, pixel, min(z, 1e15)), z, 1);
}
