#ifndef FARFRAME_PASSES_INDIRECT_PROBES_LIGHT_PACKED_PROBE_GLSL
#define FARFRAME_PASSES_INDIRECT_PROBES_LIGHT_PACKED_PROBE_GLSL

// A probe in three texels: its mean and low moments, its trust and cube with its high moments, and its planes.

#include "render/passes/indirect/probes/capture/params.h"
#include "render/passes/indirect/probes/light/harmonics.glsl"
#include "render/passes/indirect/probes/light/params.h"
#include "render/shaders/packing.glsl"

layout(scalar) uniform Grid {
    ProbeGrid probeGrid;
};

uint probeAt(uvec3 point) {
    return point.x + probeGrid.size.x * (point.y + probeGrid.size.y * point.z);
}

uvec3 gridPoint(uint probe) {
    uvec3 size = probeGrid.size;
    return uvec3(probe % size.x, probe / size.x % size.y, probe / (size.x * size.y));
}

ivec3 probeTexel(uint probe, int part) {
    return ivec3(probe % kProbesPerRow, probe / kProbesPerRow, part);
}

// As unpackSnorm4x8, but from -127 to 127: that spares a division and a clamp.
vec4 signedBytes(uint bits) {
    return vec4(ivec4(uvec4(bits << 24, bits << 16, bits << 8, bits)) >> 24);
}

uvec3 packMoments(mat3x4 moments, vec3 mean) {
    vec3 scale = 1 / max(mean, 1e-20);
    return uvec3(packSnorm4x8(moments[0] * scale.r), packSnorm4x8(moments[1] * scale.g),
                 packSnorm4x8(moments[2] * scale.b));
}

mat3x4 unpackMoments(uvec3 bits, vec3 mean) {
    vec3 scale = mean * (1.0 / 127);
    return mat3x4(signedBytes(bits.r) * scale.r, signedBytes(bits.g) * scale.g, signedBytes(bits.b) * scale.b);
}

Harmonics unpackHarmonics(uvec4 first, uvec4 second, float weight) {
    vec3 mean = unpackRadiance(first.x) * weight;
    return Harmonics(mean, unpackMoments(first.yzw, mean), unpackMoments(second.yzw, mean));
}

// The cube's number takes the place of the trust's last bits.
uint packTrustAndCube(float trust, uint cube) {
    return floatBitsToUint(trust) & ~255u | cube;
}

#endif
