#pragma once

#include "render/passes/simulation/particles/particles.h"
#include "render/passes/simulation/ripples/ripples.h"

namespace farframe::render {

/// What moves by itself: water and particles.
struct Simulations {
    Ripples ripples;
    Particles particles;
};

/// Steps them to the frame's time, and sets what floats on the water in `frame.pose`.
Simulations simulate(const Frame& frame);

}  // namespace farframe::render
