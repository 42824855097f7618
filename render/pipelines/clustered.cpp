#include "render/passes/camera/outline/outline.h"
#include "render/passes/camera/sampling.h"
#include "render/passes/geometry/decals/decals.h"
#include "render/passes/geometry/depth/depth.h"
#include "render/passes/geometry/gbuffer/identify.h"
#include "render/passes/geometry/hiz/hiz.h"
#include "render/passes/geometry/occlusion/occlusion.h"
#include "render/passes/geometry/overdraw/overdraw.h"
#include "render/passes/geometry/surfaces/surfaces.h"
#include "render/passes/indirect/ao/ao.h"
#include "render/passes/indirect/enclosure/enclosure.h"
#include "render/passes/indirect/global_light/global_light.h"
#include "render/passes/lights/sun_shadows/coarse_shadow.h"
#include "render/passes/lights/sun_shadows/sun_shadows.h"
#include "render/passes/shading/integrate/integrate.h"
#include "render/passes/shading/local_light/local_light.h"
#include "render/passes/shading/sky/sky.h"
#include "render/passes/shading/subsurface/subsurface.h"
#include "render/passes/transparency/front/front.h"
#include "render/pipelines/pipelines.h"
#include "render/pipelines/sequences/post.h"
#include "render/pipelines/sequences/transparency.h"

namespace farframe::render {
namespace {

Image declareClustered(Frame& frame) {
    prepareView(frame);

    // The scene at this moment.
    const Simulations simulations = simulate(frame);
    const SceneBuffers scene = updateScene(frame);
    if (frame.surfacesOnly)
        return drawSurfacesAlone(frame, scene, findVisible(frame, scene).all, kAfterPrepass.depthTest);
    Sunlight sunlight = gatherSunlight(frame);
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
    frontSurfaces(frame, scene, simulations.ripples,
                  {draws.all, depthStencil, depth, gbuffer.instance, gbuffer.normal});

    // The light that reaches this view.
    const BrdfTable brdf = brdfTable(frame);
    const EnvironmentLight environment = environmentLight(frame, sunlight);
    const CoarseShadow sunShadow = coarseShadow(frame, scene, sunlight);
    Probes probes = updateProbes(frame, sunlight, environment);
    adaptToEnclosure(frame, sunlight, probes);

    // Shadows. The sun's write the stencil, so they would have to wait for any pass before them that tests it.
    shadowMaps(frame, scene, lights);
    const Image whiteBuffer = sunShadows(frame, scene, sunlight, {depthStencil, depth});
    const DirectSources direct{sunlight, whiteBuffer, sunTint(frame, scene, sunlight), lights};

    // Indirect and direct light.
    const AmbientOcclusion ao = ambientOcclusion(frame, depth, hiz(frame, depth));
    const GlobalLight global = globalLight(frame, gbuffer, depth, ao, brdf, probes);
    LocalLight local = localLight(frame, gbuffer, depth, brdf, direct);
    local.scattered = subsurface(frame, scene, gbuffer, depth, local.images.diffuse);

    // The picture.
    const Image hdr = integrate(frame, gbuffer, depth, brdf, global, local);
    const GroundShadow ground = groundShadow(frame, scene, sunlight);
    drawSky(frame, {frame, sunlight, environment, ground}, depthStencil, hdr);
    const std::optional<Image> matte = drawTransparency(
        frame, scene, simulations, {brdf, sunlight, sunShadow, lights, probes}, {hdr, depthStencil, depth}, ground);
    return outline(frame, scene, postProcess(frame, exposure, {hdr, depthStencil, depth, gbuffer.velocity(), matte}));
}

std::vector<QualityStep> clusteredQualitySteps(double streamScale) {
    return resolutionSteps(streamScale, {{"low quality", {{"quality", "low"}}}});
}

}  // namespace

const Pipeline kClusteredPipeline{"clustered", declareClustered, clusteredQualitySteps};

}  // namespace farframe::render
