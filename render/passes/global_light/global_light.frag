#version 460
#include "render/passes/environment/environment.glsl"
#include "render/passes/gbuffer/gbuffer.glsl"
#include "render/shaders/view.glsl"

layout(location = 0) out vec4 diffuse;
layout(location = 1) out vec4 specular;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Lighting light = shadeEnvironment(beginShading(loadSurface(pixel), towardEye(gl_FragCoord.xy)));
    float occlusion = texelFetch(gbufferMisc, pixel, 0).x;
    diffuse = vec4(min(light.diffuse * occlusion, kLargestHalf), 1);
    specular = vec4(min(light.specular * occlusion, kLargestHalf), 1);
}
