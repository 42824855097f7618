#pragma once

#include "render/passes/environment/environment.h"
#include "render/passes/shadows/coarse_shadow.h"

namespace farframe::render {

/// Indirect light at any point of the scene. Shaders read it through probes.glsl.
struct Probes {
    EnvironmentLight environment;

    void bind(Pass& pass) const { pass.use(environment); }
};

Probes updateProbes(const Frame& frame, const SceneBuffers& scene, const BrdfTable& brdf, const Sunlight& sunlight,
                    const CoarseShadow& sunShadow, const EnvironmentLight& environment);

}  // namespace farframe::render
