#version 460
#include "render/passes/transparency/smoke/air.glsl"

uniform sampler2D deviceDepth;

layout(location = 0) out float depth;

void main() {
    depth = depthOrSky(texelFetch(deviceDepth, ivec2(pixelOfCoarse(gl_FragCoord.xy)), 0).x);
}
