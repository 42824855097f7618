#version 460
#include "render/passes/transparency/smoke/air_lights.glsl"

layout(constant_id = 0) const uint kSteps = 16;

uniform sampler2D coarseDepth;

layout(location = 0) out float sunlit;

// Samples lie at equal steps of opacity, so each counts the same.
void main() {
    vec2 pixel = pixelOfCoarse(gl_FragCoord.xy);
    vec3 origin = worldPosition(pixel, 0), toEye = towardEye(pixel);
    float depth = texelFetch(coarseDepth, ivec2(gl_FragCoord.xy), 0).x;
    float opacity = opacityOf(air.fogDensity * rayLength(pixel, depth));
    float offset = marchOffset(gl_FragCoord.xy), sum = 0;
    for (uint i = 0; i < kSteps; ++i) {
        float along = opticalDepthOf(opacity * (i + offset) / kSteps) / air.fogDensity;
        sum += sunVisibility(origin - toEye * along, vec3(0));
    }
    sunlit = sum / kSteps;
}
