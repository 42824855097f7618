#ifndef FARFRAME_PASSES_CAMERA_EXPOSURE_PARAMS_H
#define FARFRAME_PASSES_CAMERA_EXPOSURE_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

const uint kMeterCells = 64;  // across and down

// Bin i starts at a luminance of 2 ^ (kDarkestStop + i / kBinsPerStop). Bin 0 takes all that is darker, too.
const uint kHistogramBins = 128;
const float kDarkestStop = -16;
const float kBinsPerStop = 4;

struct ExposureState {
    float scale;  // multiplies radiance
    float stops;
    float targetStops;
    float whitePoint;
    float midtone;
};

struct WhitePointParams {
    float stops;      // on top of the metered exposure
    float automatic;  // 1, or 0 to leave the metered exposure out
    float approach;   // the share of the way to the target that this frame goes
    float unitStops;  // how far the frame's unit of light is from 1, either way
};

SHARED_END

#endif
