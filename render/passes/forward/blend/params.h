#ifndef FARFRAME_PASSES_FORWARD_BLEND_PARAMS_H
#define FARFRAME_PASSES_FORWARD_BLEND_PARAMS_H

#include "render/passes/simulation/ripples/params.h"

SHARED_BEGIN

struct BlendedDraw {
    float scale;        // of the instance, and so of its thickness
    float lowestAlpha;  // less is a hole
    float opaqueAlpha;  // this much is in the opaque picture already
    uint blends;
    PondPlace pond;
};

SHARED_END

#endif
