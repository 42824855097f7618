#include "render/passes/depth/depth.h"
#include "render/passes/gbuffer/identify.h"
#include "render/passes/global_light/global_light.h"
#include "render/passes/lighting/integrate.h"
#include "render/passes/lighting/local_light.h"
#include "render/passes/shadows/sun_shadows.h"
#include "render/passes/tonemap/tonemap.h"
#include "render/pipelines/pipelines.h"

namespace farframe::render {
namespace {

Image declareClustered(Frame& frame) {
    // The scene at this moment.
    const SceneBuffers scene = updateScene(frame);
    const Sunlight sunlight = gatherSunlight(frame);
    const BrdfTable brdf = brdfTable(frame);
    const EnvironmentLight environment = environmentLight(frame, sunlight);

    // What can be seen.
    const DrawList draws =
        drawArguments(frame, scene, "draw_arguments", {.planes = frustumPlanes(frame.view.clipFromWorld)});
    reportDraws(frame, "draw_arguments", draws);

    // Surfaces.
    const Image depthStencil = depthPrepass(frame, scene, draws);
    const GBuffer gbuffer = drawGBuffer(frame, scene, draws, depthStencil);
    identify(frame, scene, gbuffer.instance);
    const Image depth = linearDepth(frame, depthStencil);

    // Light.
    const CoarseShadow coarse = coarseShadow(frame, scene, sunlight);
    const LightImages global = globalLight(frame, gbuffer, brdf, environment);
    const Image whiteBuffer = sunShadows(frame, coarse, gbuffer, depth);
    const LightImages local = localLight(frame, gbuffer, brdf, sunlight, whiteBuffer);
    const Image hdr = integrate(frame, gbuffer, global, local);
    drawSky(frame, sunlight, depthStencil, hdr);

    // The picture.
    return tonemap(frame, hdr);
}

std::vector<QualityStep> clusteredQualitySteps() {
    return {{"low quality", {{"quality", "low"}}}};
}

}  // namespace

const Pipeline kClusteredPipeline{"clustered", declareClustered, clusteredQualitySteps};

}  // namespace farframe::render
