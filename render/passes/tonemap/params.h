#ifndef FARFRAME_PASSES_TONEMAP_PARAMS_H
#define FARFRAME_PASSES_TONEMAP_PARAMS_H

#include "render/passes/post/params.h"

SHARED_BEGIN

struct TonemapParams {
    LensFlaws lens;
    vec2 inverseSize;
    float bloomShare;
    float dither;  // from lowest to highest, in displayed colour
};

SHARED_END

#endif
