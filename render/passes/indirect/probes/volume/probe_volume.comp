#version 460
#include "render/passes/indirect/probes/light/probes.glsl"
#include "render/passes/indirect/probes/volume/params.h"

layout(local_size_x = 8, local_size_y = 4) in;

writeonly uniform image3D means;
writeonly uniform image3D slopes;

void main() {
    ivec3 voxel = ivec3(gl_GlobalInvocationID);
    if (any(greaterThanEqual(voxel, imageSize(means)))) return;
    vec3 world = probeGrid.origin + (vec3(voxel) + 0.5) / (kVoxelsPerProbeCell * probeGrid.cellsPerUnit);
    Harmonics light = blendProbes(world, vec3(0)).light;

    vec3 up = vec3(0, 1, 0) * environment.skyFromWorld;
    vec3 slope = (light.low * kLumaWeights).xyz / max(luminance(light.mean), 1e-12);
    float sky = luminance(textureLod(environmentIrradiance, up, 0).rgb);
    float openness = saturate(luminance(ambientOf(light, up)) / max(sky, 1e-12));
    imageStore(means, voxel, vec4(light.mean, 0));
    imageStore(slopes, voxel, vec4(slope * 0.5 + 0.5, square(openness)));
}
