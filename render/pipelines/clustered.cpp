#include "render/passes/ao/ao.h"
#include "render/passes/decals/decals.h"
#include "render/passes/depth/depth.h"
#include "render/passes/gbuffer/identify.h"
#include "render/passes/global_light/global_light.h"
#include "render/passes/hiz/hiz.h"
#include "render/passes/lighting/integrate.h"
#include "render/passes/lighting/local_light.h"
#include "render/passes/lighting/subsurface.h"
#include "render/passes/occlusion/occlusion.h"
#include "render/passes/overdraw/overdraw.h"
#include "render/passes/post/post.h"
#include "render/passes/post/sampling.h"
#include "render/passes/shadows/coarse_shadow.h"
#include "render/passes/shadows/sun_shadows.h"
#include "render/passes/transparency/transparency.h"
#include "render/pipelines/pipelines.h"

namespace farframe::render {
namespace {

Image declareClustered(Frame& frame) {
    prepareView(frame);

    // The scene at this moment.
    const Simulations simulations = simulate(frame);
    const SceneBuffers scene = updateScene(frame);
    const Sunlight sunlight = gatherSunlight(frame);
    LocalLights lights = lightList(frame, scene, LampShadows::drawn);
    const Exposure exposure = whitePoint(frame);

    // What can be seen.
    const VisibleDraws draws = findVisible(frame, scene);

    // Surfaces.
    const Image depthStencil = depthPrepass(frame, scene, draws.occluders, Format::d32fS8);
    overdraw(frame, scene, draws.all, depthStencil, kAfterPrepass.depthTest);
    const GBuffer gbuffer = drawGBuffer(frame, scene, draws.all, depthStencil);
    identify(frame, scene, gbuffer.instance);
    const Image depth = linearDepth(frame, depthStencil);
    drawDecals(frame, gbuffer, depth);

    // Indirect light.
    const AmbientOcclusion ao = ambientOcclusion(frame, depth, hiz(frame, depth));
    const BrdfTable brdf = brdfTable(frame);
    const EnvironmentLight environment = environmentLight(frame, sunlight);
    const CoarseShadow sunShadow = coarseShadow(frame, scene, sunlight);
    const Probes probes = updateProbes(frame, sunlight, environment);
    const GlobalLight global = globalLight(frame, gbuffer, depth, ao, brdf, probes);

    // Direct light.
    shadowMaps(frame, scene, lights);
    const Image whiteBuffer = sunShadows(frame, scene, sunlight, {depthStencil, depth});
    const DirectSources direct{sunlight, whiteBuffer, sunTint(frame, scene, sunlight), lights};
    LocalLight local = localLight(frame, gbuffer, depth, brdf, direct);
    local.scattered = subsurface(frame, scene, gbuffer, depth, local.images.diffuse);

    // The picture.
    const Image hdr = integrate(frame, gbuffer, depth, brdf, global, local);
    drawSky(frame, sunlight, depthStencil, hdr);
    drawTransparency(frame, scene, simulations, {brdf, sunlight, sunShadow, lights, probes},
                     {hdr, depthStencil, depth});
    return postProcess(frame, exposure, {hdr, depth, gbuffer.misc});
}

std::vector<QualityStep> clusteredQualitySteps() {
    return resolutionSteps({{"low quality", {{"quality", "low"}}}});
}

}  // namespace

const Pipeline kClusteredPipeline{"clustered", declareClustered, clusteredQualitySteps};

}  // namespace farframe::render
