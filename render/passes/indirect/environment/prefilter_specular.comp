#version 460
#include "render/passes/indirect/environment/params.h"
#include "render/shaders/brdf.glsl"
#include "render/shaders/cube.glsl"

// The split sum's first half (Karis 2013). Each sample reads a mip as wide as its share of the lobe
// (Křivánek and Colbert 2008).

layout(local_size_x = 8, local_size_y = 8) in;

layout(push_constant, scalar) uniform Push {
    PrefilterParams params;
};

uniform samplerCube radiance;
writeonly uniform image2DArray specular;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    int size = imageSize(specular).x;
    if (texel.x >= size || texel.y >= size) return;

    mat3 frame = basisAround(normalize(cubeTexelVector(texel, size)));
    float alpha = square(params.roughness);
    float sourceSize = textureSize(radiance, 0).x;
    float texelSolidAngle = 4 * kPi / (6 * square(sourceSize));
    vec4 sum = vec4(0);
    for (uint i = 0; i < params.samples; ++i) {
        vec3 halfway = sampleGgx(hammersley(i, params.samples), alpha);
        vec3 toLight = reflect(vec3(0, 0, -1), halfway);
        float solidAngle = alpha > 0 ? 4 / (params.samples * ggxDistribution(halfway.z, alpha)) : 0;
        float mip = max(0.5 * log2(max(2 * solidAngle / texelSolidAngle, 1)), log2(sourceSize / size));
        sum += vec4(textureLod(radiance, frame * toLight, mip).rgb, 1) * max(toLight.z, 0);
    }
    imageStore(specular, texel, sum / sum.w);
}
