#version 460
#include "render/passes/geometry/occlusion/params.h"

uniform sampler2DMS depth;

layout(location = 0) out float farthest;

void main() {
    ivec2 first = ivec2(gl_FragCoord.xy) * kOcclusionTile, last = textureSize(depth) - 1;
    farthest = 1;
    for (int i = 0; i < kOcclusionTile * kOcclusionTile; ++i) {
        ivec2 pixel = min(first + ivec2(i % kOcclusionTile, i / kOcclusionTile), last);
        for (int s = 0; s < 4; ++s) farthest = min(farthest, texelFetch(depth, pixel, s).x);
    }
}
