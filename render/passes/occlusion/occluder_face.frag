#version 460
#include "render/passes/occlusion/outlines.glsl"

layout(scalar) readonly buffer Outlines {
    uint outlines[];
};

void main() {
    if ((outlines[outlineWord()] & occluderBit) != 0) discard;
}
