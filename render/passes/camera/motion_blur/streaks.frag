#version 460
#include "render/passes/camera/motion.glsl"
#include "render/passes/camera/motion_blur/params.h"

layout(push_constant, scalar) uniform Push {
    StreakParams params;
};

layout(location = 0) out vec4 streak;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    float depth = texelFetch(depths, texel, 0).x;
    vec2 reach = motionAt(texel, depth) * params.shutter / 2;
    reach /= max(length(reach) / params.longestReach, 1);
    streak = vec4(reach, log2(clamp(depth / params.sceneRadius, 1e-9, 1e9)), 0);
}
