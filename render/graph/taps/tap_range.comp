#version 460
#include "render/graph/taps/source.glsl"

// Fits a preview's range to a grid of texels. Infinities and NaNs are left out.

const uint kThreads = 64;
const uint kGridSize = 128;

layout(local_size_x = kThreads) in;

layout(push_constant, scalar) uniform Push {
    TapRangeParams params;
};

layout(scalar) writeonly buffer Fitted {
    TapRange fitted;
};

shared vec4 partial[kThreads];  // low, high, the sum of logarithms, and their count

vec4 combine(vec4 a, vec4 b) {
    return vec4(min(a.x, b.x), max(a.y, b.y), a.zw + b.zw);
}

ivec3 gridTexel(uint index) {
    TapField field = params.field;
    vec2 across = (vec2(index % kGridSize, index / kGridSize) + 0.5) / kGridSize;
    if (kKind == kTapTable) return ivec3(0, (index + 0.5) / (kGridSize * kGridSize) * field.size.y, 0);
    return ivec3(across * field.size, (index + index / kGridSize) % field.layers);
}

void main() {
    vec4 found = vec4(kLargestFloat, -kLargestFloat, 0, 0);
    for (uint index = gl_LocalInvocationIndex; index < kGridSize * kGridSize; index += kThreads) {
        vec3 value = shownChannels(decode(params.field, gridTexel(index)), params.field.components, params.component);
        if (any(isinf(value)) || any(isnan(value))) continue;
        float high = maxOf(value);
        found = combine(found, vec4(minOf(value), high, high > 0 ? vec2(log2(high), 1) : vec2(0)));
    }
    partial[gl_LocalInvocationIndex] = found;
    barrier();

    if (gl_LocalInvocationIndex != 0) return;
    for (uint i = 1; i < kThreads; ++i) found = combine(found, partial[i]);
    if (found.x > found.y) found.xy = vec2(0);
    if (found.x == found.y) found.xy = vec2(min(found.x, 0), found.y > 0 ? found.y : 1);
    fitted = TapRange(found.x, found.y, found.w > 0 ? exp2(found.z / found.w) : 1);
}
