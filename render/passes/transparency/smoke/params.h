#ifndef FARFRAME_PASSES_TRANSPARENCY_SMOKE_PARAMS_H
#define FARFRAME_PASSES_TRANSPARENCY_SMOKE_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// So many spot lights shine on smoke pixel by pixel; other lights reach a whole puff alike.
const uint kMaxSmokeSpots = 4;

struct AirConstants {
    vec3 fogAlbedo;
    float fogDensity;
    float anisotropy;
    float shafts;       // scales the direct light that fog scatters
    float skyDistance;  // how much fog lies before the sky
    vec2 coarsePixel;   // in the view's pixels
    uvec4 spots;        // rows of `visibleLights`
    uint spotCount;
    uint lightCount;
    uint shadowedLights;
};

SHARED_END

#endif
