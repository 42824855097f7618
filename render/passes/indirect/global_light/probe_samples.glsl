#ifndef FARFRAME_PASSES_INDIRECT_GLOBAL_LIGHT_PROBE_SAMPLES_GLSL
#define FARFRAME_PASSES_INDIRECT_GLOBAL_LIGHT_PROBE_SAMPLES_GLSL

// The probes' light at one pixel of each block, in one texel, so that upsampling takes four fetches.

#include "render/passes/indirect/probes/light/probes.glsl"
#include "render/shaders/view.glsl"

layout(constant_id = 0) const int kBlockSize = 1;

// The steepest change of ambient light with the normal that a sample can hold, as a share of that light.
const float kSteepestSlope = 4;

ivec2 sampledPixel(ivec2 block, ivec2 size) {
    return min(block * kBlockSize + kBlockSize / 2, size - 1);
}

uvec4 packSample(ProbeBlend blend, vec3 normal, float depth, float open) {
    Surroundings around = surroundingsOf(blend, normal);
    vec3 slope = 2 * (blend.light.low * kLumaWeights).xyz / max(luminance(around.ambient), 1e-20);
    slope -= normal * dot(slope, normal);
    // The depth, less its sign, gives its lowest 13 bits to two fractions.
    uint fractions = uint(saturate(open) * 127 + 0.5) << 6 | uint(saturate(around.ambientWeight) * 63 + 0.5);
    return uvec4(packRadiance(around.ambient), packSnorm4x8(vec4(slope / kSteepestSlope, around.cube / 127.0)),
                 packSnorm4x8(vec4(normal, sqrt(around.cubeWeight))), floatBitsToUint(depth) << 1 & ~8191u | fractions);
}

// A thin thing against the sky may have no other sample than the sky's, so those look from outside the grid.
uvec4 sampleProbesAt(ivec2 pixel, vec3 normal, float depth, float open) {
    vec3 toEye = towardEye(pixel + 0.5);
    if (depth > kLargestFloat) normal = toEye;
    vec3 world = worldPosition(pixel + 0.5, min(depth, 1e20));
    return packSample(blendProbes(world, normal, toEye), normal, min(depth, 1e30), open);
}

// Joint bilateral upsampling (Kopf et al. 2007). The samples' slopes bring back the detail of normal maps.
Surroundings upsample(usampler2D samples, vec2 pixel, vec3 normal, float depth) {
    vec2 position = (pixel - 0.5 - kBlockSize / 2) / kBlockSize;
    ivec2 last = textureSize(samples, 0) - 1;
    Surroundings sum = Surroundings(vec3(0), 0, 0, 0, 0);
    float total = 0, largest = 0;
    for (int corner = 0; corner < 4; ++corner) {
        vec2 block = floor(position) + vec2(corner & 1, corner >> 1);
        uvec4 texel = texelFetch(samples, clamp(ivec2(block), ivec2(0), last), 0);
        vec4 slopeAndCube = signedBytes(texel.y);
        vec4 normalAndWeight = signedBytes(texel.z) * (1.0 / 127);

        vec2 nearness = 1.01 - abs(position - block);
        float cells = min(abs(uintBitsToFloat(texel.w >> 1) - depth) * probeGrid.cellsPerUnit, 1e4);
        float mismatch = 0.05 + square(cells) + square(1 - dot(normal, normalAndWeight.xyz));
        float weight = nearness.x * nearness.y / square(mismatch);

        float turned = max(1 + dot(slopeAndCube.xyz, normal) * (kSteepestSlope / 127), 0.25);
        sum.ambient += unpackRadiance(texel.x) * (weight * turned);
        sum.cubeWeight += square(normalAndWeight.w) * weight;
        sum.ambientWeight += int(texel.w & 63) * weight;
        sum.open += int(texel.w >> 6 & 127) * weight;
        sum.cube = kHasLocalCubes && weight > largest ? texel.y >> 24 : sum.cube;
        largest = max(largest, weight);
        total += weight;
    }
    float scale = 1 / total;
    return Surroundings(sum.ambient * scale, sum.cube, sum.cubeWeight * scale, sum.ambientWeight * scale * (1.0 / 63),
                        sum.open * scale * (1.0 / 127));
}

// From the samples around this pixel or, where every pixel is its own block, from the probes themselves.
Surroundings surroundingsOfPixel(usampler2D samples, Shading s, vec3 world, float depth) {
    return kBlockSize > 1 ? upsample(samples, gl_FragCoord.xy, s.surface.normal, depth)
                          : surroundingsAt(world, s.surface.normal, s.toEye);
}

#endif
