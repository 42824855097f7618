#version 460
#include "render/passes/transparency/blur_chain.glsl"
#include "render/passes/transparency/smoke/air.glsl"

layout(constant_id = 0) const bool kHasFog = false;
layout(constant_id = 1) const bool kHasSmoke = false;

layout(push_constant) uniform Push {
    float blurMip;
};

uniform sampler2D coarseDepth;
uniform sampler2D fog;
uniform sampler2D smoke;
uniform sampler2D blurred;

layout(location = 0) out vec4 inScattered;

// Of the light that smoke takes out of a ray, this much goes on nearly as it was.
const float kForwardShare = 0.2;

// The mean over the nine offsets of marchOffset, within one surface. At the border the block moves inward.
vec3 smoothFog(ivec2 coarse, float depth) {
    ivec2 last = textureSize(fog, 0) - 1, middle = clamp(coarse, ivec2(1), last - 1);
    vec4 sum = vec4(0);
    for (int i = 0; i < 9; ++i) {
        ivec2 texel = middle + ivec2(i % 3, i / 3) - 1;
        float weight = depthLikeness(depth, texelFetch(coarseDepth, texel, 0).xxxx).x;
        sum += vec4(min(texelFetch(fog, texel, 0).rgb, kLargestHalf), 1) * weight;
    }
    return sum.rgb / sum.a;
}

void main() {
    ivec2 coarse = ivec2(gl_FragCoord.xy);
    vec2 pixel = pixelOfCoarse(gl_FragCoord.xy);
    float depth = texelFetch(coarseDepth, coarse, 0).x;
    vec3 surroundings = sampleSmoothly(blurred, pixel * view.inverseSize, blurMip);

    vec3 light = vec3(0);
    float fogDepth = 0, smokeDepth = 0;
    if (kHasFog) {
        fogDepth = air.fogDensity * rayLength(pixel, depth);
        light = smoothFog(coarse, depth) + surroundings * air.fogAlbedo * opacityOf(fogDepth);
    }
    if (kHasSmoke) {
        vec4 puffs = min(texelFetch(smoke, coarse, 0), kLargestHalf);
        smokeDepth = puffs.a;
        light = mix(light, mix(puffs.rgb / max(smokeDepth, 1e-6), surroundings, kForwardShare), opacityOf(smokeDepth));
    }
    inScattered = vec4(min(light / max(opacityOf(fogDepth + smokeDepth), 1e-9), kLargestHalf), smokeDepth);
}
