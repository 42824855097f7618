#include "render/passes/forward/opaque/opaque.h"

#include "render/passes/camera/exposure/params.h"
#include "render/passes/camera/matte/matte.h"
#include "render/passes/camera/picture.h"
#include "render/passes/forward/opaque/shaders.h"
#include "render/passes/geometry/depth/depth.h"
#include "render/passes/geometry/gbuffer/identify.h"
#include "render/passes/geometry/instances/draw_scene.h"
#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/shading/background.h"

namespace farframe::render {
namespace {

/// A transparent one stays black.
void drawForwardBackground(const Frame& frame, const SkyInView& sky, const Development& development,
                           const ForwardTargets& targets) {
    const bool showsSky = background(frame) == Background::sky;
    Pass pass = frame.graph.pass("sky", showsSky ? shaders::forward_sky : shaders::forward_backdrop);
    (showsSky ? pass.use(sky).use(development)
              : pass.use(sky.ground).use(development.curve).push(backgroundColor(frame)))
        .about("Shows the environment, tone mapped, or the background's colour where nothing else is.")
        .when(background(frame) != Background::transparent)
        .use(frame.view)
        .testDepth(targets.depthStencil)
        .state(kWhereNothingIs)
        .modify("color", targets.color)
        .dispatch();
}

}  // namespace

Meaning forwardColorMeaning(bool isFinal) {
    Field color = pictureMeaning().fields[0];
    if (isFinal) color.alias = "final", color.description = pictureMeaning().description;
    return {
        "Displayed colour, and the bloom intensity sqrt(L / (L + 4)) of the exposed luminance L before tone mapping.",
        {color, fractionField("bloom")}};
}

ForwardTargets drawOpaque(const Frame& frame, const SceneBuffers& scene, const DrawList& draws,
                          const Image& depthStencil, const ForwardLighting& lighting, const SkyInView& sky,
                          const Development& development, bool isFinal) {
    const ForwardTargets targets{frame.image("color", Format::rgba8, forwardColorMeaning(isFinal)), depthStencil};
    const GpuMaterials& materials = frame.scene.scene->materials();
    drawScene(frame.graph.pass("opaque", shaders::scene_vert, shaders::forward_opaque)
                  .about("Draws the opaque scene in one go: direct light, indirect light and tone mapping.")
                  .use(frame.view)
                  .use(lighting)
                  .use(development)
                  .clear("color", targets.color)
                  .modifyDepth(depthStencil)
                  .state(kAfterPrepass),
              scene, draws,
              {.features = forwardFeatures(), .specialize = [&materials](const Batch& batch, Recorder& recorder) {
                   specializeForward(recorder, materials.traits(batch.material));
               }});
    drawForwardBackground(frame, sky, development, targets);
    return targets;
}

void meterForward(const Frame& frame, const Exposure& exposure, const ForwardTargets& targets,
                  const Development& development) {
    const Image radiance = frame.graph.image(
        "metered_radiance", {Format::rgba32f, uvec2(2 * kMeterCells)},
        {"Luminance before exposure, worked back from the bloom intensity on a coarse grid.", {radianceField()}});
    frame.graph.pass("meter", shaders::forward_radiance)
        .about("Recovers luminance from the bloom intensity, since no HDR picture exists to meter.")
        .read("Exposure", development.exposure)
        .read("color", targets.color)
        .write("radiance", radiance)
        .dispatch();
    meterLuminance(frame, exposure, radiance, targets.depthStencil);
}

void meterAfterCut(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, const Image& depthStencil,
                   const ForwardLighting& lighting, const SkyInView& sky, const Exposure& exposure) {
    const float guess = 1 / std::max(glm::length(lighting.sunlight.lights[0].irradiance) / 8, 1.0F);
    const Development trial{frame.graph.upload(ExposureState{.scale = guess}), ToneCurve(frame)};
    const auto drawTrial = [&] {
        const Graph::Scope scope(frame.graph, "trial");
        const Image depth =
            frame.image("depth_stencil", Format::d32f, {"The trial's own depth.", {deviceDepthField()}});
        frame.graph.pass("opaque").copy(depthStencil, depth);
        return drawOpaque(frame, scene, draws, depth, lighting, sky, trial, false);
    };
    meterForward(frame, exposure, drawTrial(), trial);
}

Image forwardLayer(const Frame& frame, const Image& color, const Image& matte) {
    const Image layer = declareLayer(frame, "layer");
    frame.graph.pass("layer", shaders::forward_layer)
        .about("Gives the picture its opacity, in place of the bloom intensity.")
        .read("color", color)
        .read("mattes", matte)
        .write("layer", layer)
        .dispatch();
    return layer;
}

Image identifyForward(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, const Image& depthStencil) {
    const Image instances = declareInstanceIds(frame);
    drawScene(frame.graph.pass("instance_id", shaders::scene_vert, shaders::forward_instance)
                  .about("Draws the instances' numbers. It runs only while an ID is watched or dumped.")
                  .use(frame.view)
                  .clear("instance", instances)
                  .testDepth(depthStencil),
              scene, draws, {.coverageOnly = true});
    identify(frame, scene, instances);
    return instances;
}

}  // namespace farframe::render
