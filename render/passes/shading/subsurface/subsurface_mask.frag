#version 460

uniform sampler2D gbufferMisc;

void main() {
    if (texelFetch(gbufferMisc, ivec2(gl_FragCoord.xy), 0).w == 0) discard;
}
