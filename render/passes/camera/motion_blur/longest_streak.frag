#version 460
#include "render/passes/camera/motion_blur/params.h"
#include "render/shaders/filters.glsl"

uniform sampler2D streaks;
layout(push_constant, scalar) uniform Push {
    StreakWindow window;
};

layout(location = 0) out vec2 longest;

void main() {
    ivec2 first = ivec2(gl_FragCoord.xy) * window.stride + window.origin;
    longest = vec2(0);
    for (int i = 0; i < window.extent.x * window.extent.y; ++i) {
        int row = int((i + 0.5) / window.extent.x);
        vec2 reach = clampedTexel(streaks, first + ivec2(i - row * window.extent.x, row)).xy;
        longest = dot(reach, reach) > dot(longest, longest) ? reach : longest;
    }
}
