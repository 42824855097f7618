#version 460
#include "render/passes/shading/ground_shadow/ground_shadow.glsl"

layout(constant_id = 0) const bool kSeesThrough = false;

uniform sampler2D deviceDepth;
uniform sampler2D picture;
uniform sampler2D trial;
layout(push_constant) uniform Push {
    float brightness;
};

layout(location = 0) out vec4 matte;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 through = kSeesThrough ? (texelFetch(trial, pixel, 0).rgb - texelFetch(picture, pixel, 0).rgb) / brightness
                                : vec3(texelFetch(deviceDepth, pixel, 0).x == 0);
    matte = vec4(saturate(through), groundLight(gl_FragCoord.xy));
}
