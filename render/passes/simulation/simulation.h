#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// What moves by itself: water and particles.
struct Simulations {};

/// Steps them to the frame's time, and sets what floats on the water in `frame.pose`.
Simulations simulate(const Frame& frame);

}  // namespace farframe::render
