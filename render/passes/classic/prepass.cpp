#include "render/passes/classic/prepass.h"

#include <algorithm>

#include "render/passes/classic/shaders.h"
#include "render/passes/classic/stencil_classes.h"
#include "render/passes/geometry/depth/depth.h"
#include "render/passes/geometry/depth/stencil.h"
#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/geometry/occlusion/occlusion.h"

namespace farframe::render::classic {
namespace {

static_assert((kClassBits & (kStencilBakedReceiver | kStencilBackground)) == 0);
static_assert((kPlainClass & kCandleClass & kHeroClass & kBodyClass & kWetClass) == kStencilScratch);

constexpr InstanceFilter kSeeThrough{kInstanceTransparent, kInstanceOpaque};

uint classOf(const SceneLayout& scene, const Batch& batch) {
    switch (surfaceOf(scene, batch)) {
        case SurfaceKind::hair:
        case SurfaceKind::skin:
        case SurfaceKind::leather:
            return kBodyClass;
        case SurfaceKind::wax:
            return isWet(scene.scene->data().materials[batch.material]) ? kWetClass : kCandleClass;
        default:
            return batch.deformed && batch.shadowRole != ShadowRole::minorCharacter ? kHeroClass : kPlainClass;
    }
}

Field stencilField() {
    Field field = identifierField("stencil");
    field.alias = "stencil";
    field.description = "The surface's class, plus its type as a receiver of sun shadows.";
    field.legend[0] = "nothing";
    for (const auto& [value, name] : {std::pair<uint, std::string>(kPlainClass, "plain"),
                                      {kCandleClass, "candle"},
                                      {kHeroClass, "hero"},
                                      {kBodyClass, "hair, skin or leather"},
                                      {kWetClass, "glass, blood or dripping wax"}}) {
        field.legend[value] = name;
        field.legend[value | kStencilBakedReceiver] = name + "; baked shadows";
        field.legend[value | kStencilBackground] = name + "; background";
    }
    return field;
}

/// Glass leaves its class and no depth, as what is behind it has yet to be shaded.
void markGlass(const Frame& frame, const SceneBuffers& scene, const Image& depthStencil) {
    if (std::ranges::none_of(frame.scene.batches, [](const Batch& batch) { return kSeeThrough.admits(batch.flags); })) {
        return;
    }
    DrawQuery query = cameraCulling(frame).query;
    query.filter = kSeeThrough;
    const DrawList draws =
        fillDrawList(frame, scene, "depth_prepass", declareDrawList(frame, scene, "glass_class_draws"), query);
    drawScene(frame.graph.pass("depth_prepass", shaders::depth_vert, shaders::depth)
                  .use(frame.view)
                  .modifyDepth(depthStencil)
                  .state({.depthWrite = false, .stencil = kMarkWet}),
              scene, draws, {.features = 0, .coverageOnly = true});
}

}  // namespace

Prepass depthPrepass(const Frame& frame, const SceneBuffers& scene, const DrawList& draws) {
    const Prepass prepass{draws,
                          frame.image("depth_stencil", Format::d32fS8,
                                      {"The rasteriser's depth, 1 at the near plane and 0 where nothing is, and its "
                                       "stencil.",
                                       {deviceDepthField(), stencilField()}}),
                          declareLinearDepth(frame)};
    const auto writeClass = [layout = scene.layout](const Batch& batch, RasterState& state) {
        const bool drawn = writeReceiverType(batch, state);
        state.stencil->reference |= classOf(*layout, batch);
        return drawn;
    };
    drawScene(
        frame.graph.pass("depth_prepass", shaders::depth_vert, shaders::classic_prepass)
            .about("Draws all opaque and alpha-tested geometry into depth, depth as a colour, and stencil classes.")
            .use(frame.view)
            .clear("depth", prepass.depth, vec4(std::numeric_limits<float>::infinity()))
            .clearDepth(prepass.depthStencil),
        scene, draws, {.coverageOnly = true, .adjust = writeClass});
    markGlass(frame, scene, prepass.depthStencil);
    return prepass;
}

bool hasOpaque(const SceneLayout& scene, const BatchChoice& chosen) {
    return std::ranges::any_of(
        scene.batches, [&](const Batch& batch) { return (batch.flags & kInstanceOpaque) != 0 && chosen(batch); });
}

void drawAgain(Pass& pass, const SceneBuffers& scene, const Prepass& prepass, BatchChoice chosen,
               std::optional<Stencil> stencil) {
    const auto choose = [chosen = std::move(chosen), stencil](const Batch& batch, RasterState& state) {
        state.stencil = stencil;
        return chosen(batch);
    };
    drawScene(pass.use(prepass), scene, prepass.draws, {.features = kFeatureMaterialTable, .adjust = choose});
}

}  // namespace farframe::render::classic
