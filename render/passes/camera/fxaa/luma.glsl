#include "render/shaders/common.glsl"

uniform sampler2D picture;

float lumaOf(vec4 color) {
    return dot(color.rgb, vec3(0.299, 0.587, 0.114));
}

float lumaBeside(int x, int y) {
    return lumaOf(
        texelFetch(picture, clamp(ivec2(gl_FragCoord.xy) + ivec2(x, y), ivec2(0), textureSize(picture, 0) - 1), 0));
}
