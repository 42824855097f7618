#ifndef FARFRAME_PASSES_CAMERA_MOTION_BLUR_PARAMS_H
#define FARFRAME_PASSES_CAMERA_MOTION_BLUR_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

struct StreakParams {
    float shutter;
    float longestReach;  // in pixels
    float sceneRadius;
};

// Texel t of the result covers `extent` texels of the source, from t * stride + origin on.
struct StreakWindow {
    ivec2 stride;
    ivec2 origin;
    ivec2 extent;
};

struct MotionBlurParams {
    vec2 inverseSize;  // of the target
    float tileSize;    // in the view's pixels
};

SHARED_END

#endif
