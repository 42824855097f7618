#version 460

layout(r32ui) uniform uimage2D outlines;

layout(location = 0) flat in uint occluderBit;

void main() {
    imageAtomicOr(outlines, ivec2(gl_FragCoord.xy), occluderBit);
}
