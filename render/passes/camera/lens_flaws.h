#ifndef FARFRAME_PASSES_CAMERA_LENS_FLAWS_H
#define FARFRAME_PASSES_CAMERA_LENS_FLAWS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

struct LensFlaws {
    vec2 shape;  // the picture's width and height, such that its corners lie at 1 from its centre
    float distortion;
    float aberration;
};

SHARED_END

#endif
