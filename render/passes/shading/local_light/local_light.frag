#version 460
#include "render/passes/geometry/gbuffer/gbuffer.glsl"
#include "render/passes/shading/local_light/direct_light.glsl"
#include "render/shaders/view.glsl"

uniform sampler2D depth;

layout(location = 0) out vec4 diffuse;
layout(location = 1) out vec4 specular;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Shading shading = beginShading(loadSurface(pixel), towardEye(gl_FragCoord.xy));
    Lighting sum = kDarkness;
    float z = texelFetch(depth, pixel, 0).x;
    addDirectLight(sum, shading, pixel, z, worldPosition(gl_FragCoord.xy, z));
    diffuse = vec4(min(sum.diffuse, kLargestHalf), 1);
    specular = vec4(min(sum.specular, kLargestHalf), 1);
}
