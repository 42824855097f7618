#version 460
#include "render/shaders/filters.glsl"

layout(constant_id = 0) const bool kCubic = true;

uniform sampler2D picture;
layout(push_constant) uniform Push {
    vec2 inverseSize;
};

layout(location = 0) out vec4 enlarged;

void main() {
    vec2 uv = gl_FragCoord.xy * inverseSize;
    enlarged = vec4(kCubic ? catmullRom(picture, uv) : textureLod(picture, uv, 0).rgb, 1);
}
