#include "render/pipelines/sequences/transparency.h"

#include "render/passes/transparency/glass/glass.h"
#include "render/passes/transparency/smoke/smoke.h"

namespace farframe::render {

void drawTransparency(const Frame& frame, const SceneBuffers& scene, const Simulations& simulations,
                      const SceneLighting& lighting, const OpaqueImages& opaque) {
    drawGlass(frame, scene, simulations.ripples, lighting, opaque);
    drawAir(frame, simulations.particles, lighting, opaque);
}

}  // namespace farframe::render
