#ifndef FARFRAME_PASSES_SIMULATION_RIPPLES_RIPPLES_GLSL
#define FARFRAME_PASSES_SIMULATION_RIPPLES_RIPPLES_GLSL

// Bound by Pass::use(ripples).

#include "render/passes/simulation/ripples/params.h"

uniform sampler2DArray ripples;

// The height in cells, and the slopes along X and Z.
vec3 wavesAt(PondPlace pond, vec3 world) {
    return textureLod(ripples, vec3((world.xz - pond.corner) * pond.inverseWidth, pond.layer), 0).xyz;
}

// Tilts the normal of either side of level water. A pond without width has no waves.
vec3 rippledNormal(PondPlace pond, vec3 world, vec3 normal) {
    vec2 slope = wavesAt(pond, world).yz * float(pond.inverseWidth > 0);
    return normalize(normal - vec3(slope.x, 0, slope.y) * normal.y);
}

#endif
