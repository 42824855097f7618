#version 460
#include "render/passes/shading/ground_shadow/params.h"
#include "render/shaders/common.glsl"

layout(push_constant) uniform Push {
    uint rayCount;
};
layout(scalar) readonly buffer Rays {
    GroundRay rays[];
};
readonly buffer Weights {
    float weights[];
};
uniform sampler2DArrayShadow maps;

layout(location = 0) out float reaching;

void main() {
    vec2 texel = gl_FragCoord.xy * (2.0 / kGroundSize) - 1;
    vec3 place = vec3(texel * kGroundFineness / (1 - (1 - kGroundFineness) * abs(texel)), 1);
    vec2 sum = vec2(1e-30);
    for (uint i = 0; i < rayCount; ++i) {
        // Nothing is under the ground, so whatever a map holds is in the way, and no bias is needed.
        vec4 lookup = vec4(dot(rays[i].u, place), dot(rays[i].v, place), i, 0);
        sum += vec2(textureGrad(maps, lookup, vec2(0), vec2(0)), 1) * weights[i];
    }
    reaching = sum.x / sum.y;
}
