#ifndef FARFRAME_PASSES_CAMERA_EXPOSURE_EXPOSURE_GLSL
#define FARFRAME_PASSES_CAMERA_EXPOSURE_EXPOSURE_GLSL

// Bound by Pass::use(exposure).

#include "render/passes/camera/exposure/params.h"

layout(scalar) uniform Exposure {
    ExposureState exposure;
};

#endif
