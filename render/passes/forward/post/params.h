#ifndef FARFRAME_PASSES_FORWARD_POST_PARAMS_H
#define FARFRAME_PASSES_FORWARD_POST_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// From this frame's steady pixel and device depth to those of the two frames before, jitter included.
struct AlternatingTaaConstants {
    mat4 beforeFromNow[2];
};

SHARED_END

#endif
