#ifndef FARFRAME_PASSES_INDIRECT_ENVIRONMENT_PARAMS_H
#define FARFRAME_PASSES_INDIRECT_ENVIRONMENT_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// What a sky is: one of three that are generated, an image, or black.
const uint kDaySky = 0;
const uint kStudioSky = 1;
const uint kFillSky = 2;
const uint kImageSky = 3;
const uint kNoSky = 4;

struct SkyConstants {
    vec3 toSun;
    float intensity;
    vec3 sunIrradiance;
    mat3 skyFromWorld;
};

struct PrefilterParams {
    float roughness;
    uint samples;
};

SHARED_END

#endif
