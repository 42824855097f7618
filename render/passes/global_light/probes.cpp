#include "render/passes/global_light/probes.h"

namespace farframe::render {

Probes updateProbes(const Frame& /*frame*/, const SceneBuffers& /*scene*/, const BrdfTable& /*brdf*/,
                    const Sunlight& /*sunlight*/, const CoarseShadow& /*sunShadow*/,
                    const EnvironmentLight& environment) {
    return {environment};
}

}  // namespace farframe::render
