#ifndef FARFRAME_PASSES_CAMERA_TONEMAP_PARAMS_H
#define FARFRAME_PASSES_CAMERA_TONEMAP_PARAMS_H

#include "render/passes/camera/lens_flaws.h"

SHARED_BEGIN

struct TonemapParams {
    LensFlaws lens;
    vec2 inverseSize;
    float bloomShare;
};

SHARED_END

#endif
