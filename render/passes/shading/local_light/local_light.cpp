#include "render/passes/shading/local_light/local_light.h"

#include "render/passes/geometry/depth/depth.h"
#include "render/passes/shading/local_light/shaders.h"

namespace farframe::render {
namespace {

void showLightCount(const Frame& frame, const Image& depth, const LocalLights& lights) {
    frame.graph.pass("light_count", shaders::light_count)
        .about("Shows what `local_light` costs at each pixel. It runs only when its output is watched.")
        .read("LightCellGrid", lights.grid)
        .read("lightCells", lights.cells)
        .read("depth", depth)
        .write("count", frame.image("light_count", Format::r32u,
                                    {"How many point and spot lights the pixel's cell holds.",
                                     {{.name = "lights", .encoding = Encoding::integer, .look = Look::heat}}}))
        .dispatch();
}

}  // namespace

LocalLight localLight(const Frame& frame, const GBuffer& gbuffer, const Image& depth, const BrdfTable& brdf,
                      const DirectSources& sources) {
    const LightImages light = declareLightImages(frame, "local", "the sun and the scene's lights");
    frame.graph.pass("local_light", shaders::local_light)
        .about("Sums the directional lights and the lights of each pixel's cell, with their shadows.")
        .use(frame.view)
        .use(gbuffer)
        .use(brdf)
        .use(sources)
        .read("depth", depth)
        .testDepth(gbuffer.depthStencil)
        .state(kWhereSurfaceIs)
        .clear("diffuse", light.diffuse)
        .clear("specular", light.specular)
        .dispatch();
    if (sources.lights.cells) showLightCount(frame, depth, sources.lights);
    return {light, sources};
}

}  // namespace farframe::render
