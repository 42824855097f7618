#include <bit>

#include "render/passes/geometry/instances/draw_scene.h"
#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/lights/lamps/local_lights.h"
#include "render/passes/lights/lamps/shadow_faces.h"
#include "render/passes/lights/lamps/shadow_plan.h"

namespace farframe::render {
namespace {

/// A glowing shell is seen only from outside, so that a light within it shines out, even where all of a scene's bulbs
/// are one mesh. All else blocks light from both sides.
DrawStyle localShadowStyle(const Scene& scene) {
    return {.coverageOnly = true, .bothSides = true, .adjust = [&scene](const Batch& batch, RasterState& state) {
                if (scene.materials[batch.material].emissive != vec3(0)) state.cull = Cull::back;
                return true;
            }};
}

class ShadowFacePainter {
public:
    ShadowFacePainter(const Frame& frame, const SceneBuffers& scene, const ShadowPlan& plan)
        : frame_(frame), scene_(scene), plan_(plan), draws_(declareDrawList(frame, scene, "shadow_draws")) {}

    /// Declares every kind of step without running any, so that the pass is listed alike in all frames.
    void list() {
        frame_.graph.pass("shadow_maps")
            .about(
                "Redraws the faces of point and spot lights' shadows that are new, or that something moved in. A mover "
                "is drawn over a copy of the rest.")
            .when(false)
            .fill(plan_.maps);
        paint(frame_, plan_.castersOf(0), 0, false, false);
    }

    void paint(const PlannedShadow& shadow, uint face) {
        Frame fromLight = frame_;
        fromLight.view = frame_.otherView(shadowFaceView(shadow.light, shadow.layers, face, plan_.maps.size().x));
        paint(fromLight, plan_.castersOf(shadow.slot), shadow.layers.firstLayer + face,
              (shadow.facesToDrawInFull >> face & 1) != 0, true);
    }

private:
    void paint(const Frame& from, const Buffer& casters, uint layer, bool stillToo, bool needed) {
        DrawQuery query{.filter = {kLocalShadowCasters.required, kLocalShadowCasters.refused | kInstanceMoves},
                        .planes = frustumPlanes(from.view.clipFromWorld),
                        .errorPixels = from.byQuality(1.0F, 1.0F, 0.5F),
                        .visibility = casters,
                        .needed = stillToo};
        const Image still = plan_.stillMaps.value_or(plan_.maps).layer(layer);
        draw(from, query, still, &Pass::clearDepth);
        if (!plan_.stillMaps) return;

        query.filter = {kLocalShadowCasters.required | kInstanceMoves, kLocalShadowCasters.refused};
        query.needed = needed;
        from.graph.pass("shadow_maps").when(needed).copy(still, plan_.maps.layer(layer));
        draw(from, query, plan_.maps.layer(layer), &Pass::modifyDepth);
    }

    void draw(const Frame& from, const DrawQuery& query, const Image& target, Pass& (Pass::*attach)(const Image&)) {
        const DrawList list = fillDrawList(from, scene_, "shadow_maps", draws_, query);
        Pass pass = from.graph.pass("shadow_maps", shaders::depth_vert, shaders::depth);
        (pass.*attach)(target)
            .when(query.needed)
            .use(from.view)
            .constant("kForShadows", true)
            .state({.slopeBias = 1.5F});
        drawScene(pass, scene_, list, localShadowStyle(from.scene.scene->data()));
    }

    const Frame& frame_;
    const SceneBuffers& scene_;
    const ShadowPlan& plan_;
    DrawList draws_;
};

}  // namespace

void shadowMaps(const Frame& frame, const SceneBuffers& scene, LocalLights& lights) {
    if (!lights.shadowPlan) return;
    ShadowFacePainter painter(frame, scene, *lights.shadowPlan);
    painter.list();

    std::map<std::string, double>& statistics = frame.graph.report().statistics;
    statistics["shadow_maps.lights_redrawn"] = statistics["shadow_maps.faces_redrawn"] = 0;
    statistics["shadow_maps.faces_redrawn_in_full"] = 0;
    std::vector<LightShadow> rows;
    for (const PlannedShadow& shadow : lights.shadowPlan->shadows) {
        rows.push_back(shadow.layers);
        for (uint face = 0; face < shadow.layers.faces; ++face) {
            if ((shadow.facesToDraw >> face & 1) != 0) painter.paint(shadow, face);
        }
        statistics["shadow_maps.lights_redrawn"] += shadow.facesToDraw != 0 ? 1 : 0;
        statistics["shadow_maps.faces_redrawn"] += std::popcount(shadow.facesToDraw);
        statistics["shadow_maps.faces_redrawn_in_full"] += std::popcount(shadow.facesToDrawInFull);
    }
    rows.resize(kMaxShadowedLights);
    lights.shadows = frame.graph.upload(rows);
    lights.shadowMaps = lights.shadowPlan->maps;
    lights.shadowTaps = frame.byQuality(1, 1, 4);
}

}  // namespace farframe::render
