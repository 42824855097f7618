#version 460
#include "render/passes/scene/vertex.glsl"

layout(location = 0) out vec4 vertexUvs;
layout(location = 1) out vec4 vertexColor;

void main() {
    placeVertex();
    vertexUvs = uvs;
    vertexColor = color;
}
