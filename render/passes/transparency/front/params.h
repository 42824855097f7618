#ifndef FARFRAME_PASSES_TRANSPARENCY_FRONT_PARAMS_H
#define FARFRAME_PASSES_TRANSPARENCY_FRONT_PARAMS_H

#include "render/passes/simulation/ripples/params.h"

SHARED_BEGIN

struct FrontDraw {
    float lowestAlpha;  // less cannot be seen
    float opaqueAlpha;  // this much is among the opaque surfaces already
    PondPlace pond;
};

SHARED_END

#endif
