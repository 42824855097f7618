#version 460
#include "render/passes/simulation/particles/params.h"
#include "render/shaders/common.glsl"

// Each particle is stepped from its birth, so a frame needs nothing from the one before, and any time can be sought.
// Here time is in lifetimes, and length in the particle's `rise`.

layout(local_size_x = 32) in;

// clang-format off
layout(scalar) readonly buffer Births { ParticleBirth births[]; };
layout(scalar) writeonly buffer Particles { Particle particles[]; };
// clang-format on

const float kEddiesPerRise = 7;
const float kSwirl = 0.25;
const float kDrag = 5;

// An updraught with an Arnold-Beltrami-Childress flow on top, which swirls without sources or sinks.
vec3 airVelocity(vec3 point, float phase) {
    vec3 angles = point * kEddiesPerRise + phase * vec3(1, -1, 2);
    return vec3(0, 1, 0) + kSwirl * (sin(angles.zxy) + cos(angles.yzx));
}

void drift(ParticleBirth birth, out vec3 moved, out vec3 velocity) {
    vec3 start = (birth.position - birth.emitter) / max(birth.rise, 1e-20);
    vec2 thrown = birth.random * 2 - 1;
    moved = vec3(0);
    velocity =
        birth.kind == kEmberParticle ? vec3(0.6 * thrown.x, 1.5 + thrown.x * thrown.y, 0.6 * thrown.y) : vec3(0, 1, 0);
    for (uint i = 0; i < kStepsPerLife; ++i) {
        float now = float(i) / kStepsPerLife, step = clamp(birth.life - now, 0, 1.0 / kStepsPerLife);
        velocity += (airVelocity(start + moved, birth.phase + 2 * kPi * now) - velocity) * (kDrag * step);
        moved += velocity * step;
    }
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= births.length()) return;
    ParticleBirth birth = births[index];
    float life = birth.life;
    vec3 moved = vec3(0, life * life, 0), velocity = vec3(0, 2 * life, 0);
    if (birth.kind != kDripParticle) drift(birth, moved, velocity);

    Particle particle =
        Particle(birth.position + moved * birth.rise, birth.radius, birth.color, 1,
                 velocity * birth.rise / birth.lifetime, 2 * kPi * birth.random.x + (birth.random.y - 0.5) * 3 * life);
    if (birth.kind == kEmberParticle) {
        // It shrinks as it burns, and reddens as it cools.
        particle.radius *= mix(0.5, 1, birth.random.y) * (1 - life / 2);
        particle.color *= pow(vec3(max(1 - life, 1e-6)), vec3(1.5, 2.5, 4));
    } else if (birth.kind == kSmokeParticle) {
        particle.radius *= 0.5 + life;
        particle.density = 0.5 * saturate(8 * life) * square(1 - life);
    }
    if (life >= 1) particle.radius = particle.density = 0;
    particles[index] = particle;
}
