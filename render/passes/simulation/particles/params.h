#ifndef FARFRAME_PASSES_SIMULATION_PARTICLES_PARAMS_H
#define FARFRAME_PASSES_SIMULATION_PARTICLES_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// The enumerators of EmitterKind.
const uint kEmberParticle = 0;
const uint kSmokeParticle = 1;
const uint kDripParticle = 2;

const uint kStepsPerLife = 32;

struct ParticleBirth {
    vec3 position;
    float life;  // the share of its lifetime that has passed
    vec3 color;
    float radius;
    vec3 emitter;
    float rise;   // how far the air climbs in a lifetime; a drip falls by minus this
    vec2 random;  // from 0 to 1
    float phase;  // of the air's eddies at its birth; a lifetime adds 2 pi
    float lifetime;
    uint kind;
};

struct Particle {
    vec3 position;
    float radius;
    vec3 color;     // an ember's radiance, and otherwise albedo
    float density;  // optical depth through its middle
    vec3 velocity;
    float angle;
};

SHARED_END

#endif
