#version 460
#include "render/passes/lights/sun_shadows/params.h"
#include "render/shaders/quad.glsl"

layout(scalar) readonly buffer Faces {
    ShadowCellFace faces[];
};

void main() {
    ShadowCellFace face = faces[gl_VertexIndex / 6];
    gl_Position = vec4(mix(face.low, face.high, bvec2(quadCorner(gl_VertexIndex))), face.depth, 1);
}
