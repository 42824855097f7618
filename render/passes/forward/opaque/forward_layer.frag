#version 460
#include "render/passes/camera/matte/matte.glsl"

uniform sampler2D color;
uniform sampler2D mattes;

layout(location = 0) out vec4 layer;

void main() {
    vec4 matte = texelFetch(mattes, ivec2(gl_FragCoord.xy), 0);
    vec3 overBlack = texelFetch(color, ivec2(gl_FragCoord.xy), 0).rgb;
    layer = vec4(overBlack, opacityOverGround(max(1 - matte.g, maxOf(overBlack)), matte.a));
}
