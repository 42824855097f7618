#version 460
#include "render/passes/camera/fxaa/luma.glsl"

layout(push_constant) uniform Push {
    float threshold;
};

layout(location = 0) out vec4 copy;

const float kLeastContrast = 0.05;

void main() {
    copy = texelFetch(picture, ivec2(gl_FragCoord.xy), 0);
    float own = lumaOf(copy);

    // Two of the four neighbours are in this pixel's quad, where a derivative finds them without a fetch.
    ivec2 outward = (ivec2(gl_FragCoord.xy) & 1) * 2 - 1;
    vec2 inside = own - outward * vec2(dFdxFine(own), dFdyFine(own));
    vec2 outside = vec2(lumaBeside(outward.x, 0), lumaBeside(0, outward.y));

    float high = max(own, maxOf(max(inside, outside))), low = min(own, minOf(min(inside, outside)));
    gl_FragDepth = step(max(kLeastContrast, high * threshold), high - low);
}
