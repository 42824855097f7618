#version 460
#include "render/passes/forward/blend/checkered_chroma.glsl"

uniform sampler2D layer;

// The target becomes color + (1 - opacity) * (the target).
layout(location = 0, index = 0) out vec4 color;
layout(location = 0, index = 1) out vec4 opacity;

// Times opacity, as all of the layer is.
float chromaOf(vec4 texel) {
    return texel.g - 0.5 * texel.a;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(layer, 0) - 1;
    vec4 own = texelFetch(layer, pixel, 0);

    // The other chroma comes from the four neighbours, and most from those that look alike.
    const ivec2 kSteps[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    vec2 sum = vec2(0, 1e-9);
    for (int i = 0; i < 4; ++i) {
        vec4 neighbour = texelFetch(layer, last - abs(last - abs(pixel + kSteps[i])), 0);
        float likeness = 1 / square(0.02 + abs(neighbour.r - own.r) + abs(neighbour.a - own.a));
        sum += vec2(chromaOf(neighbour), neighbour.a) * likeness;
    }
    vec2 chroma = vec2(chromaOf(own), sum.x / sum.y * own.a);
    color = vec4(rgbFromYcocg(vec3(own.r, holdsOrange(pixel) ? chroma : chroma.yx)), own.b);
    opacity = own.aaaa;
}
