#version 460
#include "render/passes/shadows/coarse_shadow.glsl"
#include "render/shaders/view.glsl"

uniform sampler2D depth;

layout(location = 0) out vec4 white;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 world = worldPosition(gl_FragCoord.xy, texelFetch(depth, pixel, 0).x);
    white = vec4(coarseSunShadow(world, towardEye(gl_FragCoord.xy)), 1, 1, 1);
}
