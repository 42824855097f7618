#version 460
#include "render/passes/geometry/decals/params.h"
#include "render/shaders/quad.glsl"
#include "render/shaders/view.glsl"

layout(push_constant, scalar) uniform Push {
    DecalParams decal;
};

void main() {
    int face = gl_VertexIndex / 6;
    float side = (face & 1) == 0 ? 1 : -1;
    vec3 corner = vec3((quadCorner(gl_VertexIndex) * 2 - 1) * vec2(side, 1), side);
    corner = face < 2 ? corner : face < 4 ? corner.zxy : corner.yzx;
    vec3 world = vec4(corner, 1) * mat3x4(decal.worldFromBox[0], decal.worldFromBox[1], decal.worldFromBox[2]);
    gl_Position = view.clipFromWorld * vec4(world, 1);
}
