#ifndef FARFRAME_PASSES_INDIRECT_ENVIRONMENT_PARAMS_H
#define FARFRAME_PASSES_INDIRECT_ENVIRONMENT_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

struct SkyConstants {
    vec3 toSun;
    float intensity;
    vec3 sunIrradiance;
};

struct PrefilterParams {
    float roughness;
    uint samples;
};

SHARED_END

#endif
