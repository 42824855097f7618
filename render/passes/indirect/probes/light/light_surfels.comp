#version 460
#include "render/passes/indirect/probes/light/packed_probe.glsl"

layout(local_size_x = 64) in;

layout(push_constant, scalar) uniform Push {
    uint surfelCount;
};

layout(scalar) readonly buffer Surfels {
    LitSurfel surfels[];
};
layout(scalar) readonly buffer Gathered {
    Harmonics gathered[];
};
writeonly buffer Sources {
    uint sources[];
};

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= surfelCount) return;
    LitSurfel surfel = surfels[index];
    sources[kSkySources + index] =
        packRadiance(surfel.radiance + surfel.albedo * ambientOf(gathered[surfel.probe], surfel.normal));
}
