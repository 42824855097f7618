#version 460
#include "render/passes/geometry/instances/fragment.glsl"

layout(location = 0) out uint instance;

void main() {
    instance = instanceAndFlags.x + 1;
    if (hasFeature(kFeatureAlphaTest) && materialColor(materialPoint()).a < material.alphaCutoff) discard;
}
