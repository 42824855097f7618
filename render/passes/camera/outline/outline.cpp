#include "render/passes/camera/outline/outline.h"

#include "render/passes/camera/outline/shaders.h"
#include "render/passes/geometry/instances/draw_scene.h"
#include "render/passes/geometry/instances/shaders.h"

namespace farframe::render {
namespace {

// Of the picture's height.
constexpr float kOutlineShare = 1.0F / 400;

/// At the output's size and without jitter, so that the line stands still.
Image drawOutlined(Frame frame, const SceneBuffers& scene, const Buffer& chosen) {
    ViewSetup steady = frame.view.setup;
    steady.size = frame.outputSize;
    steady.jitter = vec2(0);
    frame.view = View(frame.graph, steady);
    const DrawList draws = drawArguments(frame, scene, "outline_arguments",
                                         {.filter = {0, kInstanceHiddenCaster},
                                          .planes = frustumPlanes(frame.view.clipFromWorld),
                                          .errorPixels = 0.5F,
                                          .visibility = chosen});
    const Image mask =
        frame.image("outlined", Format::d32f, {"The depth of what is outlined; 0 elsewhere.", {deviceDepthField()}});
    drawScene(frame.graph.pass("outline", shaders::depth_vert, shaders::depth)
                  .about("Draws the chosen nodes alone, and then a line round them over the picture.")
                  .use(frame.view)
                  .clearDepth(mask),
              scene, draws, {.features = 0, .coverageOnly = true, .bothSides = true});
    return mask;
}

}  // namespace

Image outline(const Frame& frame, const SceneBuffers& scene, const Image& picture) {
    const std::optional<Buffer> chosen = byInstance(frame, frame.pose.nodes().outlined());
    if (!chosen) return picture;
    const Image mask = drawOutlined(frame, scene, *chosen);
    // The picture may be the history of anti-aliasing, which must not see the line.
    const Image outlined = frame.graph.supersede(picture, "unoutlined");
    frame.graph.pass("outline", shaders::outline)
        .read("picture", picture)
        .read("mask", mask)
        .write("color", outlined)
        .push(std::max(2, static_cast<int>(kOutlineShare * frame.outputSize.y)))
        .dispatch();
    return outlined;
}

}  // namespace farframe::render
