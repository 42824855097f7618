#ifndef FARFRAME_PASSES_SHADING_GROUND_SHADOW_PARAMS_H
#define FARFRAME_PASSES_SHADING_GROUND_SHADOW_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

const uint kGroundSize = 256;
// The image of the ground's light spends more texels on its middle, where things touch it: they are this many times
// as wide there as even ones.
const float kGroundFineness = 0.4F;

// In ground space, the ground is at y = 0, and its image reaches from -1 to 1 in x and z.
struct GroundConstants {
    mat4 groundFromWorld;
    vec2 footprint;      // how far the scene reaches in x and z
    float fadesAtEdges;  // 1 if the shadow ends within the picture, 0 if its edges cut it
};

// One direction that light comes from, and the map of what stands in its way.
struct GroundRay {
    vec3 u;  // from (x, z, 1) to the map's coordinates
    vec3 v;
    vec3 toLight;
    float skyShare;       // of the hemisphere, by the cosine
    float sunIrradiance;  // its share of the sun's on the ground
};

SHARED_END

#endif
