#ifndef FARFRAME_PASSES_CAMERA_MATTE_PARAMS_H
#define FARFRAME_PASSES_CAMERA_MATTE_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

struct PresentParams {
    vec3 behind;  // linear
    vec2 inverseSize;
};

SHARED_END

#endif
