#include "render/passes/simulation/simulation.h"

namespace farframe::render {

Simulations simulate(const Frame& /*frame*/) {
    return {};
}

}  // namespace farframe::render
