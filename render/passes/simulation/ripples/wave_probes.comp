#version 460
#include "render/passes/simulation/ripples/ripples.glsl"

layout(local_size_x = 8) in;

// clang-format off
layout(scalar) readonly buffer Probes { WaveProbe probes[]; };
layout(scalar) writeonly buffer Readings { WaveReading readings[]; };
// clang-format on

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= probes.length()) return;
    PondPlace pond = probes[index].pond;
    vec3 waves = wavesAt(pond, probes[index].position);
    readings[index] = WaveReading(waves.x / (pond.inverseWidth * textureSize(ripples, 0).x), waves.yz);
}
