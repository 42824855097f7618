#include "render/passes/lights/sun_shadows/sun_tint.h"

#include "render/passes/geometry/instances/draw_scene.h"
#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/lights/sun_shadows/cascades.h"
#include "render/passes/lights/sun_shadows/shaders.h"
#include "render/passes/lights/sun_shadows/sun_map.h"

namespace farframe::render {
namespace {

const Setting<bool> kTintSunlight{"shadows.tint", true, "Lets coloured glass colour the sunlight that it transmits."};

constexpr uint kSunTintResolution = 1024;
/// Glass that passes this much of every colour is not worth a map.
constexpr float kClearGlassColor = 0.9F;
constexpr uint kTintFeatures = kFeatureAlphaTest | kFeatureVertexColor | kFeatureUvTransform | kFeatureMaterialTable |
                               1U << static_cast<uint>(TextureSlot::baseColor);

bool isStainedGlass(const SceneLayout& scene, const Batch& batch) {
    const Material& material = scene.scene->data().materials[batch.material];
    const bool colored = scene.scene->materials().traits(batch.material).animated ||
                         material.texture(TextureSlot::baseColor) ||
                         glm::any(glm::lessThan(vec3(material.baseColor), vec3(kClearGlassColor)));
    return (batch.features & kFeatureTransmission) != 0 && (batch.flags & kInstanceMoves) == 0 &&
           (batch.flags & kInstanceTransparent) != 0 && colored;
}

struct StainedGlass {
    Bounds bounds;
    bool animated = false;
};

StainedGlass findStainedGlass(const SceneLayout& scene) {
    StainedGlass glass;
    for (const Batch& batch : scene.batches) {
        if (!isStainedGlass(scene, batch)) continue;
        glass.animated |= scene.scene->materials().traits(batch.material).animated;
        for (const Instance& pane : std::span(scene.instances).subspan(batch.instances.first, batch.instances.count)) {
            glass.bounds.add({pane.boundsMin, pane.boundsMax});
        }
    }
    return glass;
}

}  // namespace

SunTint sunTint(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight) {
    const auto [glass, animated] = *frame.scene.derived<StainedGlass>([&] { return findStainedGlass(frame.scene); });
    if (glass.empty() || glass.radius() == 0 || !frame.settings[kTintSunlight] ||
        sunlight.lights[0].castsShadows == 0) {
        return {};
    }
    Graph& graph = frame.graph;
    const WorldBounds box = glass.transformed(lightFromWorld(sunlight.toSun));
    const SunMap map{sunlight.toSun, grown(box, dvec3(0.02 * box.radius())), kSunTintResolution};
    const Graph::Pure pure(graph, Purity::inLayout);
    const View view = frame.otherView(map.view());
    const auto [image, valid] = graph.cached(
        "sun_tint", {Format::rgba8, view.extent()},
        {"The coloured glass that the sun meets first, seen from the sun.", {colorField("tint"), deviceDepthField()}},
        Upkeep::onDemand);
    const bool stale =
        std::exchange(graph.state<SunMap>("sun_tint"), map) != map || !valid || (animated && scene.materialsChanged);

    const DrawList panes =
        drawArguments(frame, scene, "sun_tint_panes", {.filter = {kInstanceTransparent, kInstanceMoves}});
    drawScene(graph.pass("sun_tint", shaders::depth_vert, shaders::sun_tint_map)
                  .about("Draws coloured glass from the sun, when the sun has moved or the glass has changed.")
                  .when(stale)
                  .use(view)
                  .clear("glass", image, {1, 1, 1, 0})
                  .clearDepth(graph.image({}, map.desc(), {})),
              scene, panes,
              {.features = kTintFeatures,
               .bothSides = true,
               .adjust = [layout = scene.layout](const Batch& batch, RasterState&) {
                   return isStainedGlass(*layout, batch);
               }});
    return {image, graph.upload(view.clipFromWorld)};
}

}  // namespace farframe::render
