#ifndef FARFRAME_PASSES_CLASSIC_TUNING_H
#define FARFRAME_PASSES_CLASSIC_TUNING_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// The `classic.` settings.
struct ClassicTuning {
    float aoLevel;
    float fresnelLevel;
    float fresnelExponent;
    float specularPower;
    float hairShift;
    float waxGlow;
};

// A normal is stored as (n + 1) * kClassicNormalScale, which leaves 0 and the axes exact in 8 bits.
const float kClassicNormalScale = 127.0F / 255;
// Ambient light is its colour times 2 ^ (alpha * kClassicAmbientStops + kClassicDarkestStop).
const float kClassicAmbientStops = 51;
const float kClassicDarkestStop = -35;

SHARED_END

#endif
