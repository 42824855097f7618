#ifndef FARFRAME_PASSES_INDIRECT_ENVIRONMENT_STUDIO_H
#define FARFRAME_PASSES_INDIRECT_ENVIRONMENT_STUDIO_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// Above, and to the left of a view that frames the scene.
const vec3 kToStudioKey = vec3(-0.33F, 0.77F, 0.546F);
const float kStudioSunIntensity = 0.9F;

SHARED_END

#endif
