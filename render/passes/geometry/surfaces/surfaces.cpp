#include "render/passes/geometry/surfaces/surfaces.h"

#include <algorithm>

#include "render/passes/geometry/depth/depth.h"
#include "render/passes/geometry/gbuffer/identify.h"
#include "render/passes/geometry/instances/draw_scene.h"
#include "render/passes/geometry/surfaces/shaders.h"

namespace farframe::render {

bool isSurfaceBuffer(std::string_view address) {
    constexpr auto kSurfaceBuffers =
        std::to_array<std::string_view>({"depth", "instance_id", "object_id", "material_id", "label"});
    return std::ranges::count(kSurfaceBuffers, address) != 0;
}

Image drawSurfacesAlone(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, DepthTest ties) {
    const Image depthStencil = declareDeviceDepth(frame, Format::d32f);
    const Image instances = declareInstanceIds(frame);
    drawScene(frame.graph.pass("depth_prepass", shaders::surface_vert, shaders::surface)
                  .about("Draws depth and the instances' numbers, which is all that this picture needs.")
                  .use(frame.view)
                  .clear("instance", instances)
                  .clearDepth(depthStencil)
                  .state({.depthTest = ties}),
              scene, draws, {.coverageOnly = true, .sharesShading = true});
    identify(frame, scene, instances);
    return linearDepth(frame, depthStencil);
}

}  // namespace farframe::render
