#ifndef FARFRAME_PASSES_CAMERA_TONEMAP_PARAMS_H
#define FARFRAME_PASSES_CAMERA_TONEMAP_PARAMS_H

#include "render/passes/camera/lens_flaws.h"

SHARED_BEGIN

// The enumerators of Background.
const uint kSkyBackground = 0;
const uint kTransparentBackground = 1;
const uint kColorBackground = 2;

struct TonemapParams {
    LensFlaws lens;
    vec2 inverseSize;
    float bloomShare;
    vec3 backgroundColor;
};

SHARED_END

#endif
