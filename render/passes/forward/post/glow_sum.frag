#version 460
#include "render/shaders/shared.h"

uniform sampler2D narrow;
uniform sampler2D wide;
layout(push_constant, scalar) uniform Push {
    vec2 inverseSize;
    float gain;
};

layout(location = 0) out vec4 glow;

void main() {
    vec2 uv = gl_FragCoord.xy * inverseSize;
    glow = vec4(1 - exp(-gain * (textureLod(narrow, uv, 0).rgb + textureLod(wide, uv, 0).rgb)), 0);
}
