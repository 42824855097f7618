#include "render/passes/geometry/depth/depth.h"

#include "render/passes/geometry/depth/shaders.h"
#include "render/passes/geometry/instances/draw_scene.h"
#include "render/passes/geometry/instances/shaders.h"

namespace farframe::render {

Image declareDeviceDepth(const Frame& frame, Format format) {
    Meaning meaning{"The rasteriser's depth: 1 at the near plane, and 0 where nothing is.", {deviceDepthField()}};
    if (gpu::formatInfo(format).hasStencil()) meaning.fields.push_back(identifierField("stencil"));
    return frame.image("depth_stencil", format, meaning);
}

Image depthPrepass(const Frame& frame, const SceneBuffers& scene, const DrawQuery& occluders, Format format) {
    const DrawList draws = drawArguments(frame, scene, "prepass_arguments", occluders);
    const Image depthStencil = declareDeviceDepth(frame, format);
    drawScene(frame.graph.pass("depth_prepass", shaders::depth_vert, shaders::depth)
                  .about("Draws large, simple things' depth alone, so that the next pass shades little that they hide.")
                  .use(frame.view)
                  .constant("kSetBack", true)
                  .clearDepth(depthStencil),
              scene, draws, {.coverageOnly = true});
    return depthStencil;
}

Image declareLinearDepth(const Frame& frame) {
    return frame.image(
        "depth", Format::r32f,
        {"Distance along the view axis; infinity where nothing is.", {realField("depth", 1, "scene units")}});
}

Image linearDepth(const Frame& frame, const Image& depthStencil) {
    const Image depth = declareLinearDepth(frame);
    frame.graph.pass("linear_depth", shaders::linear_depth)
        .about("Turns the rasteriser's depth into distance along the view axis.")
        .use(frame.view)
        .read("deviceDepth", depthStencil)
        .write("depth", depth)
        .dispatch();
    return depth;
}

}  // namespace farframe::render
