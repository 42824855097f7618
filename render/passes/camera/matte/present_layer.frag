#version 460
#include "render/passes/camera/matte/params.h"
#include "render/shaders/color.glsl"

layout(constant_id = 0) const bool kStraight = false;

uniform sampler2D layer;
layout(push_constant, scalar) uniform Push {
    PresentParams params;
};

layout(location = 0) out vec4 picture;

void main() {
    vec4 texel = textureLod(layer, gl_FragCoord.xy * params.inverseSize, 0);
    picture = kStraight ? vec4(texel.a > 0.5 / 255 ? texel.rgb / texel.a : vec3(0), texel.a)
                        : vec4(texel.rgb + (1 - texel.a) * srgbFromLinear(params.behind), 1);
}
