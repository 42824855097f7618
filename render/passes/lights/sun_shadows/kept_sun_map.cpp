#include "render/passes/lights/sun_shadows/kept_sun_map.h"

#include "render/passes/lights/sun_shadows/shaders.h"

namespace farframe::render {
namespace {

/// In texels: boxes on one grid differ by rounding alone.
constexpr double kScrollTolerance = 1e-4;

/// The whole texels, right or down, by which `from` has moved to become `to`, if that is all that has changed.
std::optional<ivec2> scrollBetween(SunMap from, const SunMap& to) {
    const double texel = to.box.size().x / to.resolution;
    const dvec3 moved = (to.box.min - from.box.min) / texel;
    const dvec3 steps(glm::round(dvec2(moved)), 0);
    const double error = glm::length(moved - steps) + glm::length(to.box.size() - from.box.size()) / texel;
    from.box = to.box;
    if (from != to || error > kScrollTolerance || steps.x * steps.y != 0 || glm::length(steps) >= to.resolution) {
        return std::nullopt;
    }
    return ivec2(steps.x, -steps.y);
}

WorldBounds uncoveredStrip(const WorldBounds& from, WorldBounds to, ivec2 scroll) {
    if (scroll.x > 0) to.min.x = from.max.x;
    if (scroll.x < 0) to.max.x = from.min.x;
    if (scroll.y < 0) to.min.y = from.max.y;
    if (scroll.y > 0) to.max.y = from.min.y;
    return to;
}

void scrollSunMap(Graph& graph, const Image& image, std::optional<ivec2> scroll) {
    const Image before = graph.image({}, image.desc, {});
    graph.pass("scroll").about("Moves the kept texels along with the cascade.").copy(image, before);
    graph.pass("scroll", shaders::scroll_sun_map)
        .when(scroll.has_value())
        .read("before", before)
        .push(scroll.value_or(ivec2(0)))
        .clearDepth(image)
        .draw(3);
}

}  // namespace

KeptMap keepSunMap(const Frame& frame, const SceneBuffers& scene, const KeptMapRequest& request) {
    const SunMap& map = request.map;
    const auto [image, valid] = frame.graph.cached("map", map.desc(), sunMapMeaning());
    auto& held = frame.graph.state<std::optional<SunMap>>("map");
    if (!valid || request.castersMoved) held.reset();
    const bool needed = request.wanted && held != map;

    std::optional<ivec2> scroll;
    // A map of things that move is drawn whole in most frames anyway.
    if ((request.filter.required & kInstanceMoves) == 0) {
        if (needed && held) scroll = scrollBetween(*held, map);
        scrollSunMap(frame.graph, image, scroll);
    }
    SunMapDraw draw{.about = "Draws the casters from the light, where the kept map is out of date.",
                    .filter = request.filter,
                    .needed = needed};
    if (scroll) draw.addsTo = uncoveredStrip(held->box, map.box, *scroll);
    const DrawList casters = drawSunMap(frame, scene, map, image, draw);
    if (!needed) return {image};
    held = map;
    return {image, casters};
}

}  // namespace farframe::render
