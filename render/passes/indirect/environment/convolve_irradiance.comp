#version 460
#include "render/shaders/cube.glsl"

// Sums over every texel of a small cube, which unlike sampling or spherical harmonics is smooth and exact for a sun.

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2DArray radiance;
writeonly uniform image2DArray irradiance;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    vec3 normal = normalize(cubeTexelVector(texel, imageSize(irradiance).x));
    int size = textureSize(radiance, 0).x;
    vec4 sum = vec4(0);
    for (int face = 0; face < 6; ++face) {
        for (int y = 0; y < size; ++y) {
            for (int x = 0; x < size; ++x) {
                vec3 toTexel = cubeTexelVector(ivec3(x, y, face), size);
                // The cosine, times a solid angle that goes with the inverse cube of the distance.
                float distanceSquared = dot(toTexel, toTexel);
                float weight = max(dot(normal, toTexel), 0) / (distanceSquared * distanceSquared);
                sum += vec4(texelFetch(radiance, ivec3(x, y, face), 0).rgb, 1) * weight;
            }
        }
    }
    imageStore(irradiance, texel, sum / sum.w);
}
