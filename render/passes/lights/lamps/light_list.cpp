#include <fmt/core.h>

#include <algorithm>

#include "render/passes/geometry/instances/draw_arguments.h"
#include "render/passes/lights/lamps/local_lights.h"
#include "render/passes/lights/lamps/params.h"
#include "render/passes/lights/lamps/shaders.h"
#include "render/passes/lights/lamps/shadow_plan.h"
#include "render/passes/lights/light_units.h"

namespace farframe::render {
namespace {

const Setting<bool> kLightCulling{"lights.culling", true,
                                  "Off, every pixel loops over all point and spot lights: the same picture, slowly."};

constexpr uint kLightTilesAcross = 32;
constexpr uint kLightSlices = 32;
constexpr float kLightSliceOctaves = 6;
// Of a light's range, or of the scene's radius if that is less.
constexpr float kLargestBulbShare = 0.05F;

/// About the irradiance that it gives around the camera.
float importanceOf(const PunctualLight& light, const Frame& frame) {
    const float close = 0.25F * std::min(light.range, frame.scene.bounds.radius());
    const vec3 offset = light.position - frame.view.eye;
    return glm::dot(light.intensity, vec3(1)) / std::max(glm::dot(offset, offset) + close * close, 1e-30F);
}

std::vector<ListedLight> findVisibleLights(const Frame& frame, const SceneLights& all) {
    const std::array<vec4, 6> planes = frustumPlanes(frame.view.clipFromWorld);
    const bool culls = frame.settings[kLightCulling];
    std::vector<ListedLight> listed;
    for (uint index = 0; index < all.nodes.size(); ++index) {
        const std::optional<PunctualLight> light = posedLight(frame, all, index);
        if (light && (!culls || reachesInto(*light, planes)))
            listed.push_back({*light, all.nodes[index], importanceOf(*light, frame)});
    }
    return listed;
}

void dropOverflow(std::vector<ListedLight>& listed, FrameReport& report) {
    const size_t dropped = listed.size() - std::min<size_t>(listed.size(), kMaxVisibleLights);
    report.statistics["light_list.visible"] = static_cast<double>(listed.size() - dropped);
    report.statistics["light_list.dropped"] = static_cast<double>(dropped);
    if (dropped == 0) return;
    report.warnings.push_back(
        fmt::format("More than {} lights reach into the view, so the faintest from here are left out; give the lights "
                    "shorter ranges, or use fewer.",
                    kMaxVisibleLights));
    std::ranges::stable_sort(listed, std::greater{}, &ListedLight::importance);
    listed.resize(kMaxVisibleLights);
}

/// The slices span only the depths where there is both light and scene.
LightGrid fitLightGrid(const Frame& frame, const LocalLights& lights) {
    const View& view = frame.view;
    Bounds lit;
    for (const PunctualLight& light : lights.visible) {
        const vec3 center(view.viewFromWorld * vec4(light.position, 1));
        lit.add({center - light.range, center + light.range});
    }
    if (lit.empty()) lit = {vec3(-1), vec3(0)};
    const vec4 depth = view.depthFromDevice;
    const float nearest = std::max(-lit.max.z, (depth.x + depth.y) / (depth.z + depth.w));
    const float farthest = std::max(-lit.min.z, nearest);
    const float sceneEnd = -frame.scene.bounds.transformed(view.viewFromWorld).min.z;
    const float span = (sceneEnd > nearest ? std::min(sceneEnd, farthest) : farthest) - nearest;

    const uvec2 size = view.extent();
    // In a small view, filling fine cells would cost more than they save.
    const uint smallestTile = frame.byQuality(20, 20, 8);
    const uint tile = std::max(divideRoundingUp(std::max(size.x, size.y), kLightTilesAcross), smallestTile);
    return {.cells = {divideRoundingUp(size.x, tile), divideRoundingUp(size.y, tile), kLightSlices},
            .tilesPerPixel = 1 / static_cast<float>(tile),
            .nearest = nearest,
            .depthScale = (std::exp2(kLightSliceOctaves) - 1) / std::max(span, 1e-20F),
            .slicesPerOctave = kLightSlices / kLightSliceOctaves,
            .farthest = farthest,
            .lightCount = static_cast<uint>(lights.visible.size()),
            .wordsPerCell = divideRoundingUp(lights.table->rows, kLightsPerWord),
            .shadowedBits = static_cast<uint>((uint64_t{1} << lights.shadowed) - 1)};
}

Buffer uploadVisibleLights(Graph& graph, std::vector<PunctualLight> rows, uint capacity) {
    const Buffer table = graph.table<PunctualLight>(
        "visible_lights", capacity,
        {"The point and spot lights that reach into the view, those with shadows first; the other rows are zero. Space "
         "is the scene's, less the centre of its bounds, and intensity is in `lights.unit`.",
         {realField("position", 3, "scene units"), realField("range", 1, "scene units"), radianceField("intensity"),
          realField("cos_outer"), realField("direction", 3), realField("cone_scale")}});
    rows.resize(capacity);
    graph.pass("light_list")
        .about(
            "Lists the lights whose spheres and cones reach into the view, sorts them into its cells, and finds what "
            "each light with a shadow sees.")
        .copy(graph.upload(rows), table);
    return table;
}

void fillLightCells(const Frame& frame, LocalLights& lights) {
    Graph& graph = frame.graph;
    const LightGrid grid = fitLightGrid(frame, lights);
    lights.grid = graph.upload(grid);
    lights.cells = graph.image(
        "light_cells", {.format = Format::rgba32u, .size = grid.cells, .layers = grid.cells.z, .shape = Shape::volume},
        {"For each tile of the view and slice of its depth: how many lights touch it, the first of its words in "
         "`light_masks`, and a bit for each of them that is not zero.",
         {{.name = "lights", .encoding = Encoding::integer, .look = Look::heat},
          identifierField("first_mask"),
          identifierField("used_words")}});
    lights.masks = graph.table<uint>(
        "light_masks", grid.cells.x * grid.cells.y * grid.cells.z * grid.wordsPerCell,
        {"For each cell in turn, one bit for each row of `visible_lights`.", {identifierField("mask")}});

    graph.pass("light_list").fill(*lights.masks);
    graph.pass("light_list", shaders::light_cells)
        .use(frame.view)
        .read("LightCellGrid", lights.grid)
        .read("VisibleLights", lights.table)
        .write("cells", *lights.cells)
        .modify("Masks", *lights.masks)
        .constant("kCulls", frame.settings[kLightCulling])
        .dispatch(grid.cells.x, grid.cells.y, grid.cells.z);
}

void findLightCasters(const Frame& frame, const SceneBuffers& scene, const ShadowPlan& plan) {
    const auto find = [&](const PlannedShadow& shadow) {
        const float reach = std::min(shadow.light.range, frame.scene.bounds.radius());
        frame.graph.pass("light_list", shaders::light_casters)
            .when(shadow.facesToDraw != 0)
            .read("Instances", scene.instances)
            .write("Casters", plan.castersOf(shadow.slot))
            .push(LightCastersParams{shadow.light, kLargestBulbShare * reach, scene.instances.rows})
            .dispatch(scene.instances.rows);
    };
    std::ranges::for_each(plan.shadows, find);
    // With no light in view, the pass is still listed alike.
    if (plan.shadows.empty()) find({});
}

}  // namespace

void LocalLights::bind(Pass& pass) const {
    pass.constant("kHasLocalLights", cells.has_value())
        .constant("kLocalShadowTaps", shadowTaps)
        .read("LightCellGrid", grid)
        .read("VisibleLights", table)
        .read("lightCells", cells)
        .read("LightMasks", masks)
        .read("LightShadows", shadows)
        .read("localShadowMaps", shadowMaps, kShadowCompare);
}

LocalLights lightList(const Frame& frame, const SceneBuffers& scene, LampShadows shadows) {
    const std::shared_ptr<const SceneLights> all = sceneLights(frame.scene);
    if (all->nodes.empty()) return {};
    std::vector<ListedLight> listed = findVisibleLights(frame, *all);
    dropOverflow(listed, frame.graph.report());

    LocalLights lights;
    lights.shadowPlan = planShadows(frame, scene, listed, shadows == LampShadows::drawn);
    lights.shadowed = lights.shadowPlan ? lights.shadowPlan->shadows.size() : 0;
    const float unit = lightUnits(frame).frame;
    for (const ListedLight& entry : listed) {
        lights.visible.push_back(entry.light);
        lights.visible.back().intensity *=
            flickerFactor(frame.scene.scene->data().nodes[entry.node].flicker, entry.node, frame.time) / unit;
    }
    lights.table =
        uploadVisibleLights(frame.graph, lights.visible, std::min<uint>(all->nodes.size(), kMaxVisibleLights));
    fillLightCells(frame, lights);
    if (lights.shadowPlan) findLightCasters(frame, scene, *lights.shadowPlan);
    return lights;
}

}  // namespace farframe::render
