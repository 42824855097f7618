#ifndef FARFRAME_PASSES_TRANSPARENCY_GLASS_PARAMS_H
#define FARFRAME_PASSES_TRANSPARENCY_GLASS_PARAMS_H

#include "render/passes/simulation/ripples/params.h"

SHARED_BEGIN

// The constant kOptics: what a material does to the picture behind it. Without any of these it only tints.
const uint kOpticsBlurs = 1;
const uint kOpticsBends = 2;
const uint kOpticsWater = 4;  // its thickness is the way to the ground
const uint kOpticsDisperses = 8;

struct GlassDraw {
    float scale;  // of the instance, and so of its thickness
    float blur;   // the blur's width at a roughness of 1, in pixels
    // Alpha below `lowestAlpha` is a hole, and from `opaqueAlpha` on it is in the opaque picture already.
    float lowestAlpha;
    float opaqueAlpha;
    uint blends;
    PondPlace pond;
};

SHARED_END

#endif
