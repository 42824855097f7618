#version 460
#include "render/passes/geometry/instances/vertex.glsl"

layout(location = 0) out vec4 vertexUvs;
layout(location = 1) out vec4 vertexColor;
layout(location = 2) flat out uint vertexInstance;

void main() {
    placeVertex();
    vertexUvs = uvs;
    vertexColor = color;
    vertexInstance = gl_InstanceIndex + 1;
}
