#ifndef FARFRAME_PASSES_SIMULATION_RIPPLES_PARAMS_H
#define FARFRAME_PASSES_SIMULATION_RIPPLES_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// Lengths, heights too, are in cells. A pond has one layer of each image, with x along +X and y along +Z.

struct Splash {
    vec2 center;
    float radius;
    float depth;
};

struct WaveStep {
    ivec2 cells;  // that the pond covers
    uint layer;
    float courantSquared;  // of the cells that a wave travels in a step
    float kept;            // of its height, after a step
    uint splashes;
};

// Where a pond lies in the world. From here on, lengths are in scene units.
struct PondPlace {
    vec2 corner;  // x and z
    float inverseWidth;
    float layer;
};

struct WaveProbe {
    PondPlace pond;
    vec3 position;
};

struct WaveReading {
    float height;
    vec2 slope;  // along X and Z
};

SHARED_END

#endif
