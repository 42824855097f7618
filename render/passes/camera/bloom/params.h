#ifndef FARFRAME_PASSES_CAMERA_BLOOM_PARAMS_H
#define FARFRAME_PASSES_CAMERA_BLOOM_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

struct BloomParams {
    vec2 inverseSize;  // of the target
    float reach;       // of the four taps, in its texels
    float share;       // that they get, when going up
};

SHARED_END

#endif
