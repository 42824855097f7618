#include "render/passes/lights/local_lights.h"

namespace farframe::render {

LocalLights lightList(const Frame& /*frame*/, const SceneBuffers& /*scene*/) {
    return {};
}

void shadowMaps(const Frame& /*frame*/, const SceneBuffers& /*scene*/, LocalLights& /*lights*/) {}

}  // namespace farframe::render
