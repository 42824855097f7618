#ifndef FARFRAME_PASSES_LIGHTS_EXPONENTIAL_SHADOW_PARAMS_H
#define FARFRAME_PASSES_LIGHTS_EXPONENTIAL_SHADOW_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

const uint kEsmSourceSize = 1024;
const uint kEsmSize = 512;

// A texel holds exp(kEsmExponent * (0.5 - depth)), which then spans most of a float's range. A larger exponent lets
// less light in close behind a caster.
const float kEsmExponent = 160;

struct EsmConstants {
    mat4 clipFromWorld;
    float texelSize;  // in scene units
};

SHARED_END

#endif
