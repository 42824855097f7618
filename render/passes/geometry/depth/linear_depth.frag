#version 460
#include "render/shaders/view.glsl"

uniform sampler2D deviceDepth;

layout(location = 0) out float depth;

void main() {
    float device = texelFetch(deviceDepth, ivec2(gl_FragCoord.xy), 0).x;
    depth = device > 0 ? linearDepth(device) : uintBitsToFloat(0x7F800000u);
}
