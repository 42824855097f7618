#version 460
#include "render/passes/camera/exposure/params.h"

layout(push_constant) uniform Push {
    float falloff;
};

layout(location = 0) out float weight;

void main() {
    vec2 offset = gl_FragCoord.xy / kMeterCells * 2 - 1;
    weight = exp2(-falloff * dot(offset, offset));
}
