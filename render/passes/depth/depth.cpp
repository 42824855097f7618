#include "render/passes/depth/depth.h"

#include "render/passes/depth/shaders.h"
#include "render/passes/depth/stencil.h"
#include "render/passes/scene/shaders.h"

namespace farframe::render {

Image depthPrepass(const Frame& frame, const SceneBuffers& scene, const DrawList& draws) {
    const Image depthStencil =
        frame.image("depth_stencil", Format::d32fS8,
                    {"The rasteriser's depth, 1 at the near plane and 0 where nothing is, and its stencil.",
                     {deviceDepthField(), identifierField("stencil")}});
    drawScene(frame.graph.pass("depth_prepass", shaders::depth_vert, shaders::depth)
                  .about("Draws depth alone, so that the passes after it shade little that ends up hidden.")
                  .use(frame.view)
                  .clearDepth(depthStencil),
              scene, draws, {.coverageOnly = true, .adjust = writeReceiverType});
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
