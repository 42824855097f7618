#version 460
#include "render/passes/lights/exponential_shadow/params.h"

uniform sampler2D filtered;

layout(location = 0) out float depth;

void main() {
    depth = 0.5 - log(texelFetch(filtered, ivec2(gl_FragCoord.xy), 0).x) / kEsmExponent;
}
