#version 460
#include "render/passes/geometry/instances/coverage.glsl"

layout(location = 0) out float depth;

void main() {
    cutHoles(material.alphaCutoff);
    depth = linearDepth(gl_FragCoord.z);
}
