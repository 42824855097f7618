#include "render/passes/camera/outline/outline.h"
#include "render/passes/camera/sampling.h"
#include "render/passes/forward/post/glow.h"
#include "render/passes/geometry/depth/depth.h"
#include "render/passes/geometry/occlusion/occlusion.h"
#include "render/passes/geometry/overdraw/overdraw.h"
#include "render/passes/geometry/surfaces/surfaces.h"
#include "render/passes/geometry/visibility_set/visibility_set.h"
#include "render/passes/indirect/enclosure/enclosure.h"
#include "render/passes/transparency/front/front.h"
#include "render/pipelines/pipelines.h"
#include "render/pipelines/sequences/forward_post.h"
#include "render/pipelines/sequences/simulation.h"

namespace farframe::render {
namespace {

/// In a lighter scene, the visibility set leaves too little for the occlusion test to pay.
constexpr uint64_t kHeavySceneTriangles = 1'000'000;

Image declareForward(Frame& frame) {
    prepareForwardView(frame);

    // The scene at this moment, and what can be seen of it.
    const Simulations simulations = simulate(frame);
    const SceneBuffers scene = updateScene(frame);
    if (frame.surfacesOnly)
        return drawSurfacesAlone(frame, scene, findVisible(frame, scene).all, DepthTest::nearerOrEqual);
    CameraCulling camera = cameraCulling(frame);
    camera.query.visibility = visibilitySet(frame, scene, camera.view);
    camera.fewestTrianglesToTest = kHeavySceneTriangles;
    const auto [draws, occluders] = findVisible(frame, scene, camera);
    const Image depthStencil = depthPrepass(frame, scene, occluders, Format::d32f);
    overdraw(frame, scene, draws, depthStencil, kAfterPrepass.depthTest);

    // Light.
    Sunlight sunlight = gatherSunlight(frame);
    const EnvironmentLight environment = environmentLight(frame, sunlight);
    Probes probes = updateProbes(frame, sunlight, environment);
    adaptToEnclosure(frame, sunlight, probes);
    if (sunlight.shutOut) probes = withoutDaylight(frame, sunlight, probes);
    const ForwardLighting lighting{sunlight, sunTint(frame, scene, sunlight), exponentialShadow(frame, scene, sunlight),
                                   lightList(frame, scene, LampShadows::undrawn), probeVolume(frame, probes)};
    const SkyInView sky(frame, sunlight, environment, groundShadow(frame, scene, sunlight));
    const Exposure exposure = whitePoint(frame);
    const bool afterCut = !exposure.luminance.valid;
    if (afterCut) meterAfterCut(frame, scene, draws, depthStencil, lighting, sky, exposure);
    const Development development{exposure.state.current, ToneCurve(frame)};

    // The picture, tone mapped from the start.
    const ForwardTargets targets =
        drawOpaque(frame, scene, draws, depthStencil, lighting, sky, development, forwardColorIsFinal(frame));
    const Image instances = identifyForward(frame, scene, draws, targets.depthStencil);
    const Image depth = linearDepth(frame, targets.depthStencil);
    frontSurfaces(frame, scene, simulations.ripples, {draws, targets.depthStencil, depth, instances});
    const std::optional<Image> matte =
        blendForward(frame, scene, simulations, lighting, development, targets, depth, sky.ground);
    if (!afterCut) meterForward(frame, exposure, targets, development);
    addGlow(frame, targets.color, targets.depthStencil);
    return outline(frame, scene, finishForward(frame, targets, depth, matte));
}

std::vector<QualityStep> forwardQualitySteps(double streamScale) {
    std::vector<QualityStep> steps{{"no TAA", {{"antialiasing", "none"}}},
                                   {"no shadows", {{"forward.shadows", "false"}}}};
    for (QualityStep& step : resolutionSteps(streamScale, {})) steps.push_back(std::move(step));
    return steps;
}

}  // namespace

const Pipeline kForwardPipeline{"forward", declareForward, forwardQualitySteps};

}  // namespace farframe::render
