#include "render/pipelines/sequences/simulation.h"

namespace farframe::render {

Simulations simulate(const Frame& frame) {
    Ripples ripples = simulateRipples(frame);
    floatOnRipples(frame, ripples);
    return {std::move(ripples), simulateParticles(frame)};
}

}  // namespace farframe::render
