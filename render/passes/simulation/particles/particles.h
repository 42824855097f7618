#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// Some rows of the particles' table. A dead particle has no radius.
struct ParticleRows {
    uint first = 0;
    uint count = 0;
};

struct Particles {
    std::optional<Buffer> table;  // of Particle; unset in a scene without any
    ParticleRows embers, smoke, drips;
};

/// The pass `particles`. Its result depends on the frame's time alone, and not on the frames before.
Particles simulateParticles(const Frame& frame);

/// Ends a pass by drawing a quad for each of `rows`. The vertex shader is shaders::sprite_vert, and the fragment
/// shader includes sprite.glsl. `light` has a vec3 for each particle, which it gets as `spriteLight`.
void drawSprites(Pass& pass, const Particles& particles, ParticleRows rows,
                 const std::optional<Buffer>& light = std::nullopt);

}  // namespace farframe::render
