#ifndef FARFRAME_PASSES_LIGHTS_SUN_SHADOWS_COARSE_SHADOW_CONSTANTS_H
#define FARFRAME_PASSES_LIGHTS_SUN_SHADOWS_COARSE_SHADOW_CONSTANTS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

struct CoarseShadowConstants {
    mat4 clipFromWorld;
    float texelSize;  // in scene units
};

SHARED_END

#endif
