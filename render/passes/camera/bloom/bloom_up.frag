#version 460
#include "render/passes/camera/bloom/taps.glsl"

uniform sampler2D own;

void main() {
    vec3 coarser = (tap(0) + tap(1) + tap(2) + tap(3)) / 4;
    result = vec4(mix(texelFetch(own, ivec2(gl_FragCoord.xy), 0).rgb, coarser, params.share), 1);
}
