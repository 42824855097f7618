#version 460
#include "render/passes/geometry/occlusion/params.h"
#include "render/shaders/quad.glsl"

layout(scalar) readonly buffer Boxes {
    ScreenBox boxes[];
};

layout(location = 0) flat out uint instance;

void main() {
    ScreenBox box = boxes[gl_VertexIndex / 6];
    instance = box.instance;
    gl_Position = vec4(mix(box.corners.xy, box.corners.zw, quadCorner(gl_VertexIndex)), box.nearestDepth, 1);
}
