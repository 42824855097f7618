#version 460
#include "render/passes/geometry/instances/fragment.glsl"

layout(location = 0) out vec4 velocity;

void main() {
    velocity = vec4(1, pixelMotion(), 0);
}
