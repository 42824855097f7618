#version 460
#include "render/passes/indirect/environment/sky.glsl"
#include "render/shaders/cube.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

writeonly uniform image2DArray radiance;

// Several samples a texel, so that a small sun keeps its energy.
const int kSide = 3;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    int size = imageSize(radiance).x * kSide;
    vec3 sum = vec3(0);
    for (int i = 0; i < kSide * kSide; ++i) {
        ivec3 fine = ivec3(texel.xy * kSide + ivec2(i % kSide, i / kSide), texel.z);
        sum += skyRadiance(normalize(cubeTexelVector(fine, size)), 2.0 / size);
    }
    imageStore(radiance, texel, vec4(sum / (kSide * kSide), 1));
}
