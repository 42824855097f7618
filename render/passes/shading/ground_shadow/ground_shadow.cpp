#include "render/passes/shading/ground_shadow/ground_shadow.h"

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_transform.hpp>
#include <numbers>

#include "render/passes/geometry/instances/draw_scene.h"
#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/indirect/environment/environment.h"
#include "render/passes/lights/sun_shadows/cascades.h"
#include "render/passes/lights/sun_shadows/sun_map.h"
#include "render/passes/shading/background.h"
#include "render/passes/shading/ground_shadow/params.h"
#include "render/passes/shading/ground_shadow/shaders.h"
#include "render/passes/survey/outline.h"
#include "render/passes/survey/upright.h"

namespace farframe::render {
namespace {

const Setting<bool> kGround{"ground", false,
                            "Darkens the background with the shadow that the scene casts on a ground under it."};

constexpr uint kGroundMapSize = 256;
// How far the ground reaches beyond the scene, in its heights and in its radii.
constexpr double kGroundPerHeight = 0.7;
constexpr double kGroundPerRadius = 0.2;
// The tangents of the sun's radius.
constexpr double kStudioSunSpread = 0.3;
constexpr double kSunSpread = 0.04;
// In texels, over the root of the number of rays.
constexpr float kGroundBlur = 60;
// Glass and blended surfaces stand in the way of one ray in so many.
constexpr uint kRaysPerGlassShadow = 3;
// How many maps there are hangs on whether the scene rests, and a frame's list of passes must not show that.
constexpr std::string_view kUnlistedGroundPass;

/// All that the shadow depends on, apart from the pose.
struct GroundConditions {
    SkySource sky;
    float skyIntensity = 0;
    vec3 toSun{0};
    vec3 sunIrradiance{0};
    const Clip* clip = nullptr;

    bool operator==(const GroundConditions&) const = default;
};

struct KeptGround {
    GroundConditions conditions;
    dmat3 uprightFromWorld{0};
    WorldBounds box;  // of the scene's vertices over its clip, upright
    uint skyRays = 0;
    std::shared_ptr<const Overrides> overrides;  // that the box was found under
};

WorldBounds uprightBox(const Frame& frame, const dmat3& uprightFromWorld) {
    WorldBounds box;
    for (int axis = 0; axis < 3; ++axis) {
        const dvec3 direction = glm::transpose(uprightFromWorld)[axis];
        box.min[axis] = -reachAlong(frame.scene, {frame.pose.clip(), frame.pose.nodes().overrides()}, -direction);
        box.max[axis] = reachAlong(frame.scene, {frame.pose.clip(), frame.pose.nodes().overrides()}, direction);
    }
    return grown(box, dvec3(1e-4 * frame.scene.bounds.radius()));
}

dvec3 groundReach(const WorldBounds& box) {
    return box.size() / 2.0 + kGroundPerHeight * box.size().y + kGroundPerRadius * box.radius();
}

dmat4 worldFromGround(const KeptGround& ground) {
    const dvec3 center(ground.box.center().x, ground.box.min.y, ground.box.center().z);
    return glm::scale(glm::translate(dmat4(glm::transpose(ground.uprightFromWorld)), center), groundReach(ground.box));
}

/// A point of a sunflower's spiral, which covers the unit disc evenly (Vogel 1979).
dvec2 onSpiral(uint index, uint count) {
    const double angle = 2 * std::numbers::pi * std::numbers::phi * index;
    return std::sqrt((index + 0.5) / count) * dvec2(std::cos(angle), std::sin(angle));
}

/// Without their maps.
std::vector<GroundRay> groundRays(const KeptGround& ground) {
    const dmat3 worldFromUpright = glm::transpose(ground.uprightFromWorld);
    std::vector<GroundRay> rays;
    for (uint ray = 0; ray < ground.skyRays; ++ray) {
        // Lifted onto the hemisphere, even points on a disc are spread by the cosine (Malley's method).
        const dvec2 point = onSpiral(ray, ground.skyRays);
        rays.push_back({.toLight = worldFromUpright * dvec3(point.x, std::sqrt(1 - glm::dot(point, point)), point.y),
                        .skyShare = 1 / static_cast<float>(ground.skyRays)});
    }
    const GroundConditions& light = ground.conditions;
    const uint sunRays = light.sunIrradiance == vec3(0) ? 0 : ground.skyRays / 3;
    const dmat3 worldFromSun = glm::transpose(dmat3(lightFromWorld(light.toSun)));
    const double spread = light.sky.kind == kStudioSky ? kStudioSunSpread : kSunSpread;
    for (uint ray = 0; ray < sunRays; ++ray) {
        const dvec3 toLight = glm::normalize(worldFromSun * dvec3(spread * onSpiral(ray, sunRays), 1));
        const auto share = static_cast<float>(std::max(glm::dot(toLight, worldFromUpright[1]), 0.0) / sunRays);
        rays.push_back({.toLight = toLight, .sunIrradiance = glm::dot(light.sunIrradiance, vec3(share / 3))});
    }
    return rays;
}

/// Its border stays empty, so that what lies beyond it is lit.
ViewSetup groundMapView(const KeptGround& ground, vec3 toLight) {
    const dmat4 lightFromUpright = lightFromWorld(toLight) * dmat4(glm::transpose(ground.uprightFromWorld));
    const WorldBounds box = ground.box.transformed(lightFromUpright);
    return SunMap{toLight, grown(box, dvec3(0.02 * box.radius())), kGroundMapSize}.view();
}

/// A layer for each ray, whose way into it this sets.
Image drawGroundMaps(const Frame& frame, const SceneBuffers& scene, const KeptGround& ground,
                     const std::array<DrawList, 2>& casters, std::vector<GroundRay>& rays) {
    const Image maps = frame.graph.image(
        kUnlistedGroundPass, {Format::d16, uvec2(kGroundMapSize), 1, static_cast<uint>(rays.size())}, sunMapMeaning());
    for (uint ray = 0; ray < rays.size(); ++ray) {
        const View view = frame.otherView(groundMapView(ground, rays[ray].toLight));
        const dmat4 rows = glm::transpose(view.setup.clipFromView * view.setup.viewFromWorld * worldFromGround(ground));
        rays[ray].u = dvec3(rows[0].x, rows[0].z, rows[0].w + 1) / 2.0;
        rays[ray].v = dvec3(rows[1].x, rows[1].z, rows[1].w + 1) / 2.0;
        for (uint list = 0; list < (ray % kRaysPerGlassShadow == 0 ? 2 : 1); ++list) {
            Pass pass = frame.graph.pass(kUnlistedGroundPass, shaders::depth_vert, shaders::depth);
            (list == 0 ? pass.clearDepth(maps.layer(ray)) : pass.modifyDepth(maps.layer(ray)))
                .use(view)
                .constant("kForShadows", true);
            drawScene(pass, scene, casters[list], {.coverageOnly = true, .bothSides = true});
        }
    }
    return maps;
}

Image gatherGroundLight(const Frame& frame, const Image& maps, const std::vector<GroundRay>& rays, const Sky& sky) {
    Graph& graph = frame.graph;
    const Buffer table = graph.upload(rays);
    const Buffer weights = graph.scratch(table.rows, sizeof(float));
    graph.pass(kUnlistedGroundPass, shaders::ground_weights)
        .use(sky)
        .read("Rays", table)
        .write("Weights", weights)
        .push(table.rows)
        .dispatch(table.rows);
    const Image gathered = graph.image(kUnlistedGroundPass, {Format::r16f, uvec2(kGroundSize)}, {});
    graph.pass(kUnlistedGroundPass, shaders::ground_gather)
        .read("Rays", table)
        .read("Weights", weights)
        .read("maps", maps, kShadowCompare)
        .write("reaching", gathered)
        .push(table.rows)
        .dispatch();
    return gathered;
}

std::array<DrawList, 2> groundCasters(Frame frame, const SceneBuffers& scene, const KeptGround& ground) {
    frame.view = View(frame.graph, groundMapView(ground, worldUp(frame.settings)));
    return {drawArguments(frame, scene, "ground_casters", {.filter = {kInstanceCastsShadow}, .errorPixels = 1}),
            drawArguments(frame, scene, "ground_glass",
                          {.filter = {kInstanceTransparent, kInstanceOpaque}, .errorPixels = 1})};
}

}  // namespace

GroundShadow groundShadow(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight) {
    if (!frame.settings[kGround] || frame.scene.instances.empty()) return {};
    Graph& graph = frame.graph;
    const Graph::Pure pure(graph, Purity::inLayout);
    const DirectionalLight& sun = sunlight.lights[0];
    const GroundConditions conditions{skySource(frame), environmentIntensity(frame.settings), sun.toLight,
                                      sun.castsShadows != 0 ? sun.irradiance : vec3(0), frame.pose.clip()};
    const auto [reaching, valid] = graph.cached("ground_shadow", {Format::r16f, uvec2(kGroundSize)},
                                                {"The share of the sky's and the sun's light that reaches the ground, "
                                                 "seen from above and enlarged in the middle.",
                                                 {fractionField("reaching")}});

    auto& kept = graph.state<KeptGround>("ground_shadow");
    const dmat3 upright = uprightFromWorld(frame.settings);
    const std::shared_ptr<const Overrides> overrides = frame.scene.base ? frame.pose.nodes().overrides() : nullptr;
    if (!valid || kept.uprightFromWorld != upright || kept.conditions.clip != conditions.clip ||
        kept.overrides != overrides)
        kept = {.uprightFromWorld = upright, .box = uprightBox(frame, upright), .overrides = overrides};
    // After a cut, nothing seems to have moved.
    const bool moved = std::ranges::any_of(*scene.movers, [&](const Mover& m) { return m.moved || frame.index == 0; });
    const bool changed = std::exchange(kept.conditions, conditions) != conditions || moved || !valid;
    const bool hurries = changed && !frame.exact;
    const uint skyRays = hurries ? frame.byQuality(12, 18, 36) : frame.byQuality(48, 96, 144);
    const bool stale = std::exchange(kept.skyRays, skyRays) != skyRays || changed;
    if (hurries) graph.report().converged = false;

    const std::array<DrawList, 2> casters = groundCasters(frame, scene, kept);
    std::optional<Image> gathered;
    if (stale) {
        std::vector<GroundRay> rays = groundRays(kept);
        const Image maps = drawGroundMaps(frame, scene, kept, casters, rays);
        gathered = gatherGroundLight(frame, maps, rays, Sky(frame, sunlight, conditions.sky));
    }
    graph.pass("ground_shadow", shaders::ground_smooth)
        .about("Sums the light that gets past the scene from many directions. It runs only when either changes.")
        .when(stale)
        .read("gathered", gathered, kBilinear)
        .write("reaching", reaching)
        .push(kGroundBlur / std::sqrt(static_cast<float>(skyRays)))
        .dispatch();

    const dvec3 footprint = kept.box.size() / (2.0 * groundReach(kept.box));
    return {reaching, graph.upload(GroundConstants{glm::inverse(worldFromGround(kept)),
                                                   {footprint.x, footprint.z},
                                                   background(frame) == Background::sky ? 0.0F : 1.0F})};
}

}  // namespace farframe::render
