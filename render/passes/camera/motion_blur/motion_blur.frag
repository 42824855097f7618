#version 460
// Scattering as a gather (McGuire et al. 2012), with the weights of Jimenez 2014.
#include "render/passes/camera/motion_blur/params.h"
#include "render/shaders/filters.glsl"

layout(constant_id = 0) const int kSamples = 12;

uniform sampler2D radiance;
uniform sampler2D streaks;
uniform sampler2D helper;
layout(push_constant, scalar) uniform Push {
    MotionBlurParams params;
};

layout(location = 0) out vec4 blurred;

// In log2 of depth: surfaces closer together than this are partly in front of each other.
const float kSoftDepth = 0.02;

void main() {
    vec2 uv = gl_FragCoord.xy * params.inverseSize, viewSize = textureSize(streaks, 0);
    vec2 longest = texelFetch(helper, ivec2(uv * viewSize / params.tileSize), 0).xy;
    vec3 own = textureLod(streaks, uv, 0).xyz;
    float noise = pixelNoise(gl_FragCoord.xy);

    vec4 sum = vec4(0);
    for (int i = 0; i < kSamples; ++i) {
        vec2 offset = longest * (2 * (i + noise) / kSamples - 1);
        vec2 there = uv + offset / viewSize;
        vec3 other = textureLod(streaks, there, 0).xyz;
        // What is in front shows if it passes over this pixel, and what is behind if this pixel moves off it.
        float inFront = saturate(0.5 + (own.z - other.z) / kSoftDepth);
        vec2 passes = step(length(offset), vec2(length(own.xy), length(other.xy)));
        sum += vec4(finiteRadiance(textureLod(radiance, there, 0).rgb), 1) * mix(passes.x, passes.y, inFront);
    }
    vec3 sharp = finiteRadiance(texelFetch(radiance, ivec2(gl_FragCoord.xy), 0).rgb);
    blurred = vec4((sum.rgb + sharp * (kSamples - sum.a)) / kSamples, 1);
}
