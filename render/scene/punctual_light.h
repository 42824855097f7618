#ifndef FARFRAME_SCENE_PUNCTUAL_LIGHT_H
#define FARFRAME_SCENE_PUNCTUAL_LIGHT_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// A point or spot light, in world space. A point light has no direction, and a cone that holds everything.
struct PunctualLight {
    vec3 position;
    float range;
    vec3 intensity;
    float cosOuter;  // of the cone's half angle; -1 for a point light
    vec3 direction;
    float coneScale;  // 1 / (cosInner - cosOuter)
};

SHARED_END

#endif
