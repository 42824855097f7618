#version 460

layout(push_constant) uniform Push {
    ivec2 shift;
};
uniform sampler2D before;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy) + shift;
    ivec2 inside = clamp(texel, ivec2(0), textureSize(before, 0) - 1);
    gl_FragDepth = inside == texel ? texelFetch(before, inside, 0).x : 0;
}
