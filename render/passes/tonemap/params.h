#ifndef FARFRAME_PASSES_TONEMAP_PARAMS_H
#define FARFRAME_PASSES_TONEMAP_PARAMS_H

#include "render/passes/post/params.h"

SHARED_BEGIN

struct TonemapParams {
    LensFlaws lens;
    vec2 inverseSize;
    float bloomShare;
};

SHARED_END

#endif
