#version 460

uniform usampler2D outlines;

layout(location = 0) flat in uint occluderBit;

void main() {
    if ((texelFetch(outlines, ivec2(gl_FragCoord.xy), 0).x & occluderBit) != 0) discard;
}
