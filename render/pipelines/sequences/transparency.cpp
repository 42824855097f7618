#include "render/pipelines/sequences/transparency.h"

#include "render/passes/camera/matte/matte.h"
#include "render/passes/shading/background.h"
#include "render/passes/transparency/glass/glass.h"
#include "render/passes/transparency/smoke/smoke.h"
#include "render/passes/transparency/sorted_draws.h"

namespace farframe::render {

bool hasTransparent(const Frame& frame, const Simulations& simulations) {
    return !transparentBatches(frame.scene).empty() || simulations.particles.table;
}

std::optional<Image> drawTransparency(const Frame& frame, const SceneBuffers& scene, const Simulations& simulations,
                                      const SceneLighting& lighting, const OpaqueImages& opaque,
                                      const GroundShadow& ground) {
    const auto draw = [&](const Image& hdr, const Image& depthStencil) {
        drawGlass(frame, scene, simulations.ripples, lighting, {hdr, depthStencil, opaque.depth});
        drawAir(frame, simulations.particles, lighting, {hdr, depthStencil, opaque.depth});
    };
    if (background(frame) != Background::sky)
        return drawWithMatte(frame, opaque.hdr, opaque.depthStencil, ground, hasTransparent(frame, simulations), draw);
    draw(opaque.hdr, opaque.depthStencil);
    return std::nullopt;
}

}  // namespace farframe::render
