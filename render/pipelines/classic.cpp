#include "render/passes/camera/outline/outline.h"
#include "render/passes/camera/sampling.h"
#include "render/passes/classic/lighting.h"
#include "render/passes/classic/on_demand.h"
#include "render/passes/geometry/occlusion/occlusion.h"
#include "render/passes/geometry/overdraw/overdraw.h"
#include "render/passes/geometry/surfaces/surfaces.h"
#include "render/passes/indirect/enclosure/enclosure.h"
#include "render/passes/lights/sun_shadows/sun_shadows.h"
#include "render/passes/shading/sky/sky.h"
#include "render/passes/transparency/front/front.h"
#include "render/pipelines/pipelines.h"
#include "render/pipelines/sequences/post.h"
#include "render/pipelines/sequences/transparency.h"

namespace farframe::render {
namespace {

Image declareClassic(Frame& frame) {
    prepareView(frame);

    // The scene at this moment.
    const Simulations simulations = simulate(frame);
    const SceneBuffers scene = updateScene(frame);
    if (frame.surfacesOnly)
        return drawSurfacesAlone(frame, scene, findVisible(frame, scene).all, DepthTest::nearerOrEqual);
    Sunlight sunlight = gatherSunlight(frame);
    LocalLights lights = lightList(frame, scene, LampShadows::drawn);
    const Exposure exposure = whitePoint(frame);

    // All depth comes first, so that no pixel is shaded twice.
    const classic::Prepass prepass = classic::depthPrepass(frame, scene, findVisible(frame, scene).all);
    overdraw(frame, scene, prepass.draws, prepass.depthStencil);
    const Image instances = classic::inspect(frame, scene, prepass);
    frontSurfaces(frame, scene, simulations.ripples, {prepass.draws, prepass.depthStencil, prepass.depth, instances});

    // The light that reaches this view.
    const EnvironmentLight environment = environmentLight(frame, sunlight);
    Probes probes = updateProbes(frame, sunlight, environment);
    adaptToEnclosure(frame, sunlight, probes);

    // Shadows.
    shadowMaps(frame, scene, lights);
    const CoarseShadow sunShadow = coarseShadow(frame, scene, sunlight);
    const Image whiteBuffer = sunShadows(
        frame, scene, sunlight, {.depthStencil = prepass.depthStencil, .depth = prepass.depth, .classified = true});
    const classic::DirectLight direct{sunlight, whiteBuffer, sunTint(frame, scene, sunlight), lights};

    // Surfaces, with their ambient light.
    const BrdfTable brdf = brdfTable(frame);
    const classic::Ambience ambience = classic::gatherAmbience(frame, prepass, brdf, probes);
    const classic::GBuffer gbuffer = classic::drawGBuffer(frame, scene, prepass, ambience);
    const Image hdr = classic::ambient(frame, gbuffer);
    classic::drawDecals(frame, gbuffer, ambience, hdr);

    // The main lighting, then the materials that have their own.
    classic::sunLight(frame, gbuffer, direct, hdr);
    classic::lightVolumes(frame, gbuffer, lights, hdr);
    classic::hair(frame, scene, gbuffer, direct, hdr);
    classic::skin(frame, scene, gbuffer, direct, hdr);
    classic::wax(frame, gbuffer, direct, hdr);

    // The picture.
    const GroundShadow ground = groundShadow(frame, scene, sunlight);
    drawSky(frame, {frame, sunlight, environment, ground}, prepass.depthStencil, hdr);
    const std::optional<Image> matte =
        drawTransparency(frame, scene, simulations, {brdf, sunlight, sunShadow, lights, probes},
                         {hdr, prepass.depthStencil, prepass.depth}, ground);
    const PostInputs picture{hdr, prepass.depthStencil, prepass.depth, classic::velocity(frame, scene, prepass), matte};
    return outline(frame, scene, postProcess(frame, exposure, picture));
}

std::vector<QualityStep> classicQualitySteps(double streamScale) {
    return resolutionSteps(streamScale, {{"low quality", {{"quality", "low"}}},
                                         {"no decals", {{"decals", "false"}}},
                                         {"no shadows from lamps", {{"lights.shadows", "0"}}}});
}

}  // namespace

const Pipeline kClassicPipeline{"classic", declareClassic, classicQualitySteps};

}  // namespace farframe::render
