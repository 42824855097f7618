#include "render/passes/camera/bloom/params.h"

uniform sampler2D source;
layout(push_constant, scalar) uniform Push {
    BloomParams params;
};

layout(location = 0) out vec4 result;

// One of four around the pixel.
vec3 tap(int corner) {
    vec2 offset = params.reach * (2 * vec2(corner & 1, corner >> 1) - 1);
    return textureLod(source, (gl_FragCoord.xy + offset) * params.inverseSize, 0).rgb;
}
