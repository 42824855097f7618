#version 460
#include "render/shaders/shared.h"

uniform sampler2D glow;
layout(push_constant, scalar) uniform Push {
    vec2 inverseSize;
};

layout(location = 0) out vec4 color;

void main() {
    color = textureLod(glow, gl_FragCoord.xy * inverseSize, 0);
}
