#version 460
#include "render/passes/geometry/instances/fragment.glsl"

layout(location = 0) out vec4 baseColor;
layout(location = 1) out uint instance;

void main() {
    baseColor = materialColor(materialPoint());
    instance = instanceAndFlags.x + 1;
    if (hasFeature(kFeatureAlphaTest) && baseColor.a < material.alphaCutoff) discard;
}
