#version 460
#include "render/passes/indirect/probes/light/probe_rays.glsl"

layout(local_size_x = 64) in;

layout(scalar) readonly buffer Sites {
    ProbeSite sites[];
};
layout(scalar) readonly buffer Gathered {
    Harmonics gathered[];
};
readonly buffer Sources {
    uint sources[];
};
writeonly uniform uimage2DArray packedProbes;

// Some probe has to light a point even where all are inside things.
const float kLeastTrust = 1e-3;

// A 1-2-1 tent gives each of the eight sets of rays the same weight. It stops at walls.
Harmonics withNeighbours(uint probe) {
    Harmonics sum = kNoHarmonics;
    float total = 0;
    uvec3 point = gridPoint(probe);
    for (uint bits = sites[probe].neighbours; bits != 0; bits &= bits - 1) {
        int bit = findLSB(bits);
        ivec3 step = ivec3(bit % 3, bit / 3 % 3, bit / 9) - 1;
        uint neighbour = probeAt(point + step);
        float weight = exp2(-dot(step, step)) * max(sites[neighbour].trust, kLeastTrust);
        addHarmonics(sum, gathered[neighbour], weight);
        total += weight;
    }
    return scaledHarmonics(sum, 1 / total);
}

Harmonics openSky() {
    Harmonics sum = kNoHarmonics;
    for (uint source = 0; source < kSkySources; ++source) {
        addRay(sum, skySourceDirection(source), unpackRadiance(sources[source]));
    }
    return scaledHarmonics(sum, 1.0 / kSkySources);
}

void main() {
    uint probe = gl_GlobalInvocationID.x;
    Harmonics light = kNoHarmonics;
    ProbeSite site = ProbeSite(uvec4(0), 0, 0, 0);
    if (probe < probeGrid.count) {
        light = withNeighbours(probe);
        site = sites[probe];
    } else if (probe == probeGrid.count) {
        light = openSky();
    }
    uint trustAndCube = packTrustAndCube(max(site.trust, kLeastTrust), site.cube);
    imageStore(packedProbes, probeTexel(probe, 0), uvec4(packRadiance(light.mean), packMoments(light.low, light.mean)));
    imageStore(packedProbes, probeTexel(probe, 1), uvec4(trustAndCube, packMoments(light.high, light.mean)));
    imageStore(packedProbes, probeTexel(probe, 2), site.planes);
}
