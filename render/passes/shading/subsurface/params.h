#ifndef FARFRAME_PASSES_SHADING_SUBSURFACE_PARAMS_H
#define FARFRAME_PASSES_SHADING_SUBSURFACE_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

struct SubsurfaceParams {
    float radius;  // in scene units
};

SHARED_END

#endif
