#include "render/passes/lights/sun_shadows/coarse_shadow.h"

#include <algorithm>

#include "render/passes/lights/sun_shadows/cascades.h"
#include "render/passes/lights/sun_shadows/coarse_shadow_constants.h"
#include "render/passes/lights/sun_shadows/sun_map.h"

namespace farframe::render {
namespace {

constexpr InstanceFilter kStillCoarseCasters{kInstanceCastsShadow, kInstanceMinorCharacter | kInstanceMoves};
constexpr InstanceFilter kMovingCoarseCasters{kInstanceCastsShadow | kInstanceMoves, kInstanceMinorCharacter};

Image drawStillCasters(const Frame& frame, const SceneBuffers& scene, const SunMap& map, std::string_view name) {
    const auto [image, valid] = frame.graph.cached(
        name, map.desc(), {"The depth from the sun of all in the scene that cannot move.", {deviceDepthField()}},
        Upkeep::onDemand);
    const bool sunMoved = std::exchange(frame.graph.state<SunMap>("coarse_shadow"), map) != map;
    drawSunMap(frame, scene, map, image,
               {.pass = "coarse_shadow",
                .about = "Draws what cannot move from the sun, when the sun has moved.",
                .filter = kStillCoarseCasters,
                .needed = sunMoved || !valid});
    return image;
}

Image addMovingCasters(const Frame& frame, const SceneBuffers& scene, const SunMap& map, const Image& still) {
    const Image image = frame.graph.image("coarse_shadow_map", map.desc(),
                                          {"The whole scene's depth from the sun.", {deviceDepthField()}});
    frame.graph.pass("coarse_shadow_copy").about("Starts from the kept map of what cannot move.").copy(still, image);
    drawSunMap(frame, scene, map, image,
               {.pass = "coarse_shadow_moving",
                .about = "Draws what can move from the sun.",
                .filter = kMovingCoarseCasters,
                .addsTo = map.box});
    return image;
}

}  // namespace

CoarseShadow coarseShadow(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight) {
    const Graph::Pure pure(frame.graph, Purity::inLayout);
    const WorldBounds box = frame.scene.bounds.transformed(lightFromWorld(sunlight.toSun));
    const SunMap map{.toLight = sunlight.toSun,
                     .box = grown(box, dvec3(0.01 * box.radius())),
                     .resolution = frame.byQuality(1024U, 1024U, 2048U),
                     .slopeBias = 1.5F,
                     .errorTexels = 0.5F};
    const bool hasMovers = std::ranges::any_of(
        *scene.movers, [](const Mover& mover) { return kMovingCoarseCasters.admits(mover.instance.flags); });
    const Image still = drawStillCasters(frame, scene, map, hasMovers ? "coarse_shadow_still" : "coarse_shadow_map");

    const ViewSetup view = map.view();
    const auto texelSize = static_cast<float>(std::max(map.box.size().x, map.box.size().y) / map.resolution);
    return {hasMovers ? addMovingCasters(frame, scene, map, still) : still,
            frame.graph.upload(CoarseShadowConstants{view.clipFromView * view.viewFromWorld, texelSize})};
}

}  // namespace farframe::render
