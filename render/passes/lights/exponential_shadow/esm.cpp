#include "render/passes/lights/exponential_shadow/esm.h"

#include <algorithm>
#include <cmath>

#include "render/passes/lights/exponential_shadow/params.h"
#include "render/passes/lights/exponential_shadow/shaders.h"
#include "render/passes/lights/sun_shadows/cascades.h"
#include "render/passes/lights/sun_shadows/sun_map.h"
#include "render/passes/survey/upright.h"

namespace farframe::render {
namespace {

const Setting<bool> kEsmEnabled{"forward.shadows", true, "Gives the sun a shadow in the forward pipeline."};
const Setting<std::optional<float>> kEsmReach{
    "forward.shadow_distance",
    kAuto,
    {1e-9, 1e15},
    "How far around the camera that shadow reaches, in scene units. Auto goes by the camera's height."};

constexpr InstanceFilter kStillEsmCasters{kInstanceCastsShadow, kInstanceMoves};
constexpr InstanceFilter kMovingEsmCasters{kInstanceCastsShadow | kInstanceMoves};

/// The scene, or in a large one the part around the camera. It changes in steps, so that the map is seldom redrawn.
Bounds shadowedArea(const Frame& frame) {
    constexpr float kReachOverHeight = 20;
    const Bounds& scene = frame.scene.bounds;
    const vec3 eye = frame.view.eye;
    const float height = std::max({glm::dot(eye - scene.min, vec3(worldUp(frame.settings))),
                                   glm::distance(eye, glm::clamp(eye, scene.min, scene.max)), scene.radius() / 1000});
    const float reach = frame.settings[kEsmReach].value_or(std::exp2(std::ceil(std::log2(kReachOverHeight * height))));
    const vec3 center = glm::clamp(glm::round(eye * (4 / reach)) * (reach / 4), scene.min, scene.max);
    return {glm::max(scene.min, center - reach), glm::min(scene.max, center + reach)};
}

SunMap esmSourceMap(const Frame& frame, vec3 toSun) {
    const WorldBounds box = shadowedArea(frame).transformed(lightFromWorld(toSun));
    // Shadows fade out in the margin.
    return {.toLight = toSun,
            .box = grown(box, 0.03 * box.size() + 0.002 * box.radius()),
            .resolution = kEsmSourceSize,
            .errorTexels = 1};
}

Cached<Image> cachedDepths(const Frame& frame, std::string_view name, const SunMap& map, std::string description) {
    return frame.graph.cached(name, map.desc(), {std::move(description), {deviceDepthField()}});
}

struct EsmSource {
    Image depths;
    bool changed = false;
};

EsmSource drawEsmSource(const Frame& frame, const SceneBuffers& scene, const SunMap& map) {
    const auto casts = [](const Mover& mover) { return kMovingEsmCasters.admits(mover.instance.flags); };
    const bool hasMovers = std::ranges::any_of(*scene.movers, casts);
    const std::string stillName = hasMovers ? "shadow_map_still" : "shadow_map";
    const auto [still, stillValid] =
        cachedDepths(frame, stillName, map, "The depth from the sun of all that cannot move.");
    const bool stale = std::exchange(frame.graph.state<SunMap>("shadow_map"), map) != map || !stillValid;
    drawSunMap(frame, scene, map, still,
               {stillName, "Draws what cannot move from the sun, and keeps it.", kStillEsmCasters, stale});
    if (!hasMovers) return {still, stale};

    const auto [all, allValid] = cachedDepths(frame, "shadow_map", map, "The scene's depth from the sun.");
    const bool changed = stale || !allValid || frame.index == 0 ||
                         std::ranges::any_of(*scene.movers, [&](const Mover& m) { return m.moved && casts(m); });
    frame.graph.pass("shadow_map_copy").about("Starts from what cannot move.").when(changed).copy(still, all);
    drawSunMap(frame, scene, map, all, {"shadow_map", "Adds what can move.", kMovingEsmCasters, changed, map.box});
    return {all, changed};
}

}  // namespace

ExponentialShadow exponentialShadow(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight) {
    if (!frame.settings[kEsmEnabled] || sunlight.lights[0].castsShadows == 0) return {};
    const Graph::Pure pure(frame.graph, Purity::inLayout);
    const SunMap map = esmSourceMap(frame, sunlight.toSun);
    const EsmSource source = drawEsmSource(frame, scene, map);

    const auto [filtered, valid] = frame.graph.cached(
        "esm", {Format::r32f, uvec2(kEsmSize)},
        {"The mean of exp(160 (0.5 - depth)) over 4x4 texels of `shadow_map`.", {realField("exponential")}});
    frame.graph.pass("esm", shaders::esm)
        .about("Blurs the shadow map into an exponential one of half the size.")
        .when(source.changed || !valid)
        .read("shadowMap", source.depths)
        .write("filtered", filtered)
        .dispatch();
    frame.graph.pass("esm_depth", shaders::esm_depth)
        .about("Takes the logarithm again, for people to look at. It runs only while that is watched or dumped.")
        .read("filtered", filtered)
        .write("depth", frame.graph.image("esm_depth", filtered.desc,
                                          {"The depth that each texel of `esm` stands for.", {deviceDepthField()}}))
        .dispatch();

    const ViewSetup view = map.view();
    const auto texelSize = static_cast<float>(std::max(map.box.size().x, map.box.size().y) / kEsmSize);
    return {filtered, frame.graph.upload(EsmConstants{view.clipFromView * view.viewFromWorld, texelSize})};
}

}  // namespace farframe::render
