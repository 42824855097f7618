#version 460
#include "render/passes/transparency/smoke/air_lights.glsl"

uniform sampler2D coarseDepth;
uniform sampler2D sunlit;

layout(location = 0) out vec4 fog;

const int kTapsEachWay = 4;

// Shafts run straight toward the sun's place in the picture, and change little on the way (Engelhardt and Dachsbacher
// 2010). So a blur along them removes the march's noise and keeps their edges.
float sunlitAlongShaft(vec2 pixel, float depth) {
    vec3 sun = (view.clipFromWorld * vec4(directionalLights[0].toLight, 0)).xyw;
    vec2 toward = (sun.xy - (pixel * view.inverseSize * 2 - 1) * sun.z) * view.size;
    vec2 stride = toward / max(maxOf(abs(toward)), 1e-20);
    vec2 sum = vec2(0);
    for (int i = -kTapsEachWay; i <= kTapsEachWay; ++i) {
        ivec2 texel = clamp(ivec2(gl_FragCoord.xy + i * stride), ivec2(0), textureSize(sunlit, 0) - 1);
        float weight = depthLikeness(depth, texelFetch(coarseDepth, texel, 0).xxxx).x * (kTapsEachWay + 3 - abs(i));
        sum += vec2(texelFetch(sunlit, texel, 0).x, 1) * weight;
    }
    return sum.x / sum.y;
}

void main() {
    vec2 pixel = pixelOfCoarse(gl_FragCoord.xy);
    float depth = texelFetch(coarseDepth, ivec2(gl_FragCoord.xy), 0).x;
    vec3 scattered = scatteredSunlight(towardEye(pixel), air.anisotropy, sunlitAlongShaft(pixel, depth));
    float opacity = opacityOf(air.fogDensity * rayLength(pixel, depth));
    fog = vec4(min(scattered * air.fogAlbedo * (air.shafts * opacity), kLargestHalf), 0);
}
