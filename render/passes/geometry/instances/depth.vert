#version 460
#include "render/passes/geometry/instances/vertex.glsl"

layout(location = 0) out vec4 vertexUvs;
layout(location = 1) out vec4 vertexColor;

// Leaves the surface just behind its true place, so that it passes DepthTest::nearer when it is drawn again.
layout(constant_id = 104) const bool kSetBack = false;

void main() {
    placeVertex();
    if (kSetBack) gl_Position.z *= 1 - exp2(-16.0);
    vertexUvs = uvs;
    vertexColor = color;
}
