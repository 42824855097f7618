#include "render/passes/transparency/transparency.h"

namespace farframe::render {

void drawTransparency(const Frame& /*frame*/, const SceneBuffers& /*scene*/, const Simulations& /*simulations*/,
                      const SceneLighting& /*lighting*/, const OpaqueImages& /*opaque*/) {}

}  // namespace farframe::render
