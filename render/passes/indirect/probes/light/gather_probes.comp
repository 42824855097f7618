#version 460
#include "render/passes/indirect/probes/light/probe_rays.glsl"

layout(local_size_x = 64) in;

readonly buffer RaySources {
    uint raySources[];
};
readonly buffer Sources {
    uint sources[];
};
layout(scalar) writeonly buffer Gathered {
    Harmonics gathered[];
};

void main() {
    uint probe = gl_GlobalInvocationID.x;
    if (probe >= probeGrid.count) return;
    uvec3 odd = gridPoint(probe) & 1;
    Harmonics sum = kNoHarmonics;
    for (uint ray = 0; ray < kProbeRays; ++ray) {
        addRay(sum, rayDirection(ray, odd), unpackRadiance(sources[raySources[ray * probeGrid.count + probe]]));
    }
    gathered[probe] = scaledHarmonics(sum, 1.0 / kProbeRays);
}
