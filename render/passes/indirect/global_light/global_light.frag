#version 460
#include "render/passes/indirect/global_light/indirect_light.glsl"

uniform sampler2D depth;

layout(location = 0) out vec4 diffuse;
layout(location = 1) out vec4 specular;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float z = texelFetch(depth, pixel, 0).x;
    Lighting light = indirectLight(beginShading(loadSurface(pixel), towardEye(gl_FragCoord.xy)), pixel, z,
                                   worldPosition(gl_FragCoord.xy, z));
    diffuse = vec4(min(light.diffuse, kLargestHalf), 1);
    specular = vec4(min(light.specular, kLargestHalf), 1);
}
