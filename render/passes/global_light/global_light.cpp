#include "render/passes/global_light/global_light.h"

#include "render/passes/depth/depth.h"
#include "render/passes/global_light/shaders.h"

namespace farframe::render {

LightImages globalLight(const Frame& frame, const GBuffer& gbuffer, const Image& /*depth*/,
                        const std::optional<Image>& /*ao*/, const BrdfTable& brdf, const Probes& probes) {
    const LightImages light = declareLightImages(frame, "global", "the sky and the surroundings");
    frame.graph.pass("global_light", shaders::global_light)
        .about("Lights each pixel from all around.")
        .use(frame.view)
        .use(gbuffer)
        .use(brdf)
        .use(probes)
        .testDepth(gbuffer.depthStencil)
        .state(kWhereSurfaceIs)
        .clear("diffuse", light.diffuse)
        .clear("specular", light.specular)
        .dispatch();
    return light;
}

}  // namespace farframe::render
