#version 460
#include "render/shaders/brdf.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

writeonly uniform image2D table;

const uint kSamples = 256;

void main() {
    // The first and last texels lie exactly at 0 and 1.
    vec2 at = vec2(gl_GlobalInvocationID.xy) / (imageSize(table) - 1);
    float nDotV = max(at.x, 0.005);
    float alpha = square(at.y);
    vec3 toEye = vec3(sqrt(1 - nDotV * nDotV), 0, nDotV);

    vec3 sum = vec3(0);
    for (uint i = 0; i < kSamples; ++i) {
        vec2 random = hammersley(i, kSamples);
        vec3 halfway = sampleGgx(random, alpha);
        float nDotL = max(reflect(-toEye, halfway).z, 0);
        float vDotH = saturate(dot(toEye, halfway));
        float weight = 4 * ggxVisibility(nDotV, nDotL, alpha) * nDotL * vDotH / halfway.z;
        sum.xy += weight * vec2(1 - fresnelWeight(vDotH), fresnelWeight(vDotH));

        // Sheen is broad, so its light directions are spread evenly.
        float sine = sqrt(1 - square(random.x));
        vec3 toLight = vec3(sine * cos(2 * kPi * random.y), sine * sin(2 * kPi * random.y), random.x);
        sum.z += 2 * kPi * toLight.z * sheenLobe(nDotV, toLight.z, normalize(toLight + toEye).z, at.y);
    }
    imageStore(table, ivec2(gl_GlobalInvocationID.xy), vec4(saturate(sum / kSamples), 1));
}
