#include "render/passes/lighting/local_light.h"

#include "render/passes/depth/depth.h"
#include "render/passes/lighting/shaders.h"

namespace farframe::render {

LightImages localLight(const Frame& frame, const GBuffer& gbuffer, const Image& depth, const BrdfTable& brdf,
                       const Sunlight& sunlight, const Image& whiteBuffer, const LocalLights& lights) {
    const LightImages light = declareLightImages(frame, "local", "the sun and the scene's lights");
    frame.graph.pass("local_light", shaders::local_light)
        .about("Sums the directional lights and the lights of each pixel's cell, with their shadows.")
        .use(frame.view)
        .use(gbuffer)
        .use(brdf)
        .use(sunlight)
        .use(lights)
        .read("depth", depth)
        .read("whiteBuffer", whiteBuffer)
        .testDepth(gbuffer.depthStencil)
        .state(kWhereSurfaceIs)
        .clear("diffuse", light.diffuse)
        .clear("specular", light.specular)
        .dispatch();
    return light;
}

}  // namespace farframe::render
