#ifndef FARFRAME_PASSES_LIGHTS_SUN_SHADOWS_PARAMS_H
#define FARFRAME_PASSES_LIGHTS_SUN_SHADOWS_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

const uint kMaxCascades = 4;
const uint kShadowCellsAcross = 8;
const uint kShadowCells = kShadowCellsAcross * kShadowCellsAcross;

// One face of a cell's box.
struct ShadowCellFace {
    vec2 low;  // in clip space
    vec2 high;
    float depth;  // the rasteriser's
};

struct ShadowResolveParams {
    // From (pixel * depth, depth, 1) to the cascade's texels and its biased depth. An orthographic view leaves the
    // pixel as it is.
    mat4 mapFromPixel;
    vec4 channel;  // 1 in the light's
    // This tile's share of the cascade's texels, and the cascade's share of depth. Each ends before its end.
    vec3 begin;
    vec3 end;
    float border;  // texels of the map around that share
    float inverseMapSize;
};

struct ShadowCell {
    vec3 begin;  // pixels and depth
    vec3 end;
};

struct ShadowViewsParams {
    vec4 farDepths;   // by cascade
    vec4 texelSizes;  // 0 without a map
    uint cascades;
};

SHARED_END

#endif
