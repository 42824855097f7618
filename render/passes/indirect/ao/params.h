#ifndef FARFRAME_PASSES_INDIRECT_AO_PARAMS_H
#define FARFRAME_PASSES_INDIRECT_AO_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

struct AoParams {
    float radius;        // in scene units
    float radiusPixels;  // at most
    float intensity;
    float sceneRadius;
};

SHARED_END

#endif
