#ifndef FARFRAME_PASSES_LIGHTS_STUDIO_H
#define FARFRAME_PASSES_LIGHTS_STUDIO_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// Above, and to the left of a view that frames the scene.
const vec3 kToStudioKey = vec3(-0.31F, 0.84F, 0.445F);
const float kStudioSunIntensity = 1.1F;

SHARED_END

#endif
