#version 460
#include "render/shaders/shared.h"

uniform sampler2D source;
layout(push_constant, scalar) uniform Push {
    vec2 inverseSize;
    vec2 direction;
};

layout(location = 0) out vec3 blurred;

// The binomial filter of order 10 without its tiny ends, two texels to each bilinear tap.
void main() {
    const vec2 kTaps[] = {{0, 252}, {1.364, 330}, {-1.364, 330}, {3.182, 55}, {-3.182, 55}};
    blurred = vec3(0);
    for (int i = 0; i < 5; ++i)
        blurred += textureLod(source, (gl_FragCoord.xy + direction * kTaps[i].x) * inverseSize, 0).rgb * kTaps[i].y;
    blurred /= 1022;
}
