#include "render/passes/lights/sun_shadows/sun_map.h"

#include <glm/ext/matrix_transform.hpp>

#include "render/passes/geometry/instances/draw_scene.h"
#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/lights/sun_shadows/cascades.h"

namespace farframe::render {

ViewSetup SunMap::view() const {
    const dmat4 clipFromLight = glm::translate(dmat4(1), {0, 0, 0.5}) *
                                glm::scale(dmat4(1), dvec3(2, -2, 1) / box.size()) *
                                glm::translate(dmat4(1), -box.center());
    return {lightFromWorld(toLight), clipFromLight, uvec2(resolution)};
}

Meaning sunMapMeaning() {
    return {"The casters' depth from the light.", {deviceDepthField()}};
}

DrawList drawSunMap(const Frame& frame, const SceneBuffers& scene, const SunMap& map, const Image& target,
                    const SunMapDraw& draw) {
    Frame fromLight = frame;
    fromLight.view = frame.otherView(map.view());
    const ViewSetup part = SunMap{map.toLight, draw.addsTo.value_or(map.box)}.view();
    DrawQuery query{.filter = draw.filter,
                    .planes = frustumPlanes(part.clipFromView * part.viewFromWorld),
                    .errorPixels = map.errorTexels};
    // What is nearer the light than the box is flattened onto it, which frees the near plane to refuse the ground.
    query.planes.back() = map.ground ? vec4(0, 1, 0, -*map.ground) : vec4(0);
    const DrawList casters = drawArguments(fromLight, scene, draw.pass + "_casters", query);

    Pass pass = frame.graph.pass(draw.pass, shaders::depth_vert, shaders::depth);
    (draw.addsTo ? pass.modifyDepth(target) : pass.clearDepth(target))
        .about(draw.about)
        .when(draw.needed)
        .use(fromLight.view)
        .constant("kForShadows", true)
        .clampDepth()
        .state({.slopeBias = map.slopeBias});
    drawScene(pass, scene, casters, {.coverageOnly = true, .bothSides = true});
    return casters;
}

}  // namespace farframe::render
