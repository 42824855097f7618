#version 460
#include "render/passes/indirect/ao/upsample.glsl"

uniform sampler2D depth;

layout(location = 0) out float ao;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ao = upsampleAo(pixel, texelFetch(depth, pixel, 0).x);
}
