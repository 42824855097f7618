#version 460
#include "render/passes/indirect/environment/sky.glsl"
#include "render/passes/indirect/probes/light/packed_probe.glsl"
#include "render/shaders/cube.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

readonly buffer CubeSources {
    uint cubeSources[];
};
readonly buffer Sources {
    uint sources[];
};
writeonly uniform image2DArray radiance;

void main() {
    uvec3 texel = gl_GlobalInvocationID;
    uint source = cubeSources[texel.x + kReflectionCubeSize * (texel.y + kReflectionCubeSize * texel.z)];
    vec3 direction = normalize(cubeTexelVector(ivec3(texel.xy, texel.z % 6), int(kReflectionCubeSize)));
    vec3 seen =
        source < kSkySources ? skyRadiance(direction, 2.0 / kReflectionCubeSize) : unpackRadiance(sources[source]);
    imageStore(radiance, ivec3(texel), vec4(seen, 1));
}
