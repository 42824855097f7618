#include "render/passes/shadows/coarse_shadow.h"

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>

#include "render/passes/scene/draw_scene.h"
#include "render/passes/scene/shaders.h"
#include "render/passes/shadows/coarse_shadow_constants.h"

namespace farframe::render {
namespace {

ViewSetup viewFromSun(const Bounds& bounds, dvec3 toSun, uint size) {
    const dmat4 viewFromWorld =
        glm::lookAt(dvec3(0), -toSun, std::abs(toSun.y) < 0.99 ? dvec3(0, 1, 0) : dvec3(0, 0, 1));
    const WorldBounds box = bounds.transformed(viewFromWorld);
    const dvec3 extent = box.size() + 0.02 * box.radius();
    const dmat4 clipFromView = glm::translate(dmat4(1), {0, 0, 0.5}) * glm::scale(dmat4(1), dvec3(2, -2, 1) / extent) *
                               glm::translate(dmat4(1), -box.center());
    return {viewFromWorld, clipFromView, uvec2(size)};
}

}  // namespace

CoarseShadow coarseShadow(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight) {
    Graph& graph = frame.graph;
    const View view(graph, viewFromSun(frame.scene.bounds, sunlight.toSun, frame.byQuality(1024, 2048, 2048)));
    const auto [map, valid] = graph.cached("coarse_shadow_map", {Format::d32f, view.extent()},
                                           {"The whole scene's depth from the sun.", {deviceDepthField()}});
    const bool stale = std::exchange(graph.state<vec3>("coarse_shadow"), sunlight.toSun) != sunlight.toSun || !valid ||
                       std::ranges::any_of(*scene.movers, &Mover::moved);

    const DrawList casters =
        drawArguments(frame, scene, "coarse_shadow_casters", {.filter = {kInstanceCastsShadow}, .needed = stale});
    drawScene(graph.pass("coarse_shadow", shaders::depth_vert, shaders::depth)
                  .about("Draws the whole scene from the sun, when the sun or something in the scene has moved.")
                  .when(stale)
                  .use(view)
                  .constant("kForShadows", true)
                  .clearDepth(map)
                  .clampDepth()
                  .state({.slopeBias = 1.5F}),
              scene, casters, {.coverageOnly = true, .bothSides = true});
    return {map, graph.upload(
                     CoarseShadowConstants{view.clipFromWorld, glm::max(view.rayFromPixel.x, -view.rayFromPixel.y)})};
}

}  // namespace farframe::render
