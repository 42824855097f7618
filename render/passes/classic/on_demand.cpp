#include "render/passes/classic/on_demand.h"

#include "render/passes/classic/shaders.h"
#include "render/passes/geometry/depth/depth.h"
#include "render/passes/geometry/gbuffer/identify.h"
#include "render/passes/geometry/instances/draw_scene.h"
#include "render/passes/geometry/instances/shaders.h"

namespace farframe::render::classic {

std::optional<Image> velocity(const Frame& frame, const SceneBuffers& scene, const Prepass& prepass) {
    const Field motion{.name = "velocity",
                       .components = 2,
                       .unit = "pixels",
                       .look = Look::vector,
                       .alias = "motion",
                       .description = "From where the surface is to where it was a frame ago, without jitter."};
    const Image image =
        frame.image("velocity", Format::rgba16f,
                    {"1 on what can move, and motion on the screen.", {fractionField("mover"), motion}});
    frame.graph.pass("velocity", shaders::camera_velocity)
        .about("Finds motion from depth and the camera's movement, then draws what can move over that.")
        .use(frame.view)
        .read("depth", prepass.depth)
        .testDepth(prepass.depthStencil)
        .state(kWhereSurfaceIs)
        .clear("velocity", image)
        .dispatch();

    const auto moves = [](const Batch& batch) { return (batch.flags & kInstanceMoves) != 0; };
    if (!hasOpaque(frame.scene, moves)) return std::nullopt;
    drawAgain(frame.graph.pass("velocity", shaders::scene_vert, shaders::mover_velocity)
                  .use(frame.view)
                  .constant("kNeedsMotion", true)
                  .modify("velocity", image),
              scene, prepass, moves);
    return image;
}

Image inspect(const Frame& frame, const SceneBuffers& scene, const Prepass& prepass) {
    const Image instances = declareInstanceIds(frame);
    drawScene(frame.graph.pass("inspect", shaders::scene_vert, shaders::classic_inspect)
                  .about("Draws each pixel's base colour and instance. It runs only while they are watched or dumped.")
                  .use(frame.view)
                  .clear("baseColor", frame.image("base_color", Format::rgba8Srgb,
                                                  {"glTF base colour: factor x texture x vertex colour.",
                                                   {colorField("base_color")}}))
                  .clear("instance", instances)
                  .use(prepass),
              scene, prepass.draws);
    identify(frame, scene, instances);
    return instances;
}

}  // namespace farframe::render::classic
