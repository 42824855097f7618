#include "render/shaders/common.glsl"

layout(constant_id = 162) const bool kHasOpacity = false;

uniform sampler2D picture;

// What is transparent counts as brighter than white, so that the edge of any colour stands out from it.
float lumaOf(vec4 color) {
    return dot(color.rgb, vec3(0.299, 0.587, 0.114)) + (kHasOpacity ? 1.5 * (1 - color.a) : 0);
}

float lumaBeside(int x, int y) {
    return lumaOf(
        texelFetch(picture, clamp(ivec2(gl_FragCoord.xy) + ivec2(x, y), ivec2(0), textureSize(picture, 0) - 1), 0));
}
