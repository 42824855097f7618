#version 460
#include "render/passes/geometry/instances/coverage.glsl"

layout(location = 0) out vec4 fragments;

void main() {
    cutHoles(material.alphaCutoff);
    fragments = vec4(1.0 / 255);
}
