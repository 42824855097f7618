#version 460
#include "render/passes/geometry/instances/coverage.glsl"

layout(location = 2) flat in uint vertexInstance;

layout(location = 0) out uint instance;

void main() {
    instance = vertexInstance;
    cutHoles(material.alphaCutoff);
}
