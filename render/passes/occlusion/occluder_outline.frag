#version 460
#include "render/passes/occlusion/outlines.glsl"

layout(scalar) buffer Outlines {
    uint outlines[];
};

void main() {
    atomicOr(outlines[outlineWord()], occluderBit);
}
