#include "render/passes/lights/lamps/shadow_plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "render/passes/lights/lamps/shadow_faces.h"

namespace farframe::render {
namespace {

const Setting<std::optional<int>> kShadowedLights{"lights.shadows",
                                                  kAuto,
                                                  {0, kMaxShadowedLights},
                                                  "How many point and spot lights have shadows at once. Auto is 8, or "
                                                  "4 at low quality, or as many as the scene marks."};
const Setting<std::optional<int>> kLightShadowSize{
    "lights.shadow_size",
    kAuto,
    {64, 2048},
    "Texels along a side of each of their maps. Auto is 512, or 256 at low quality."};

// A light keeps its shadow until another is this many times as important, so that no two trade it back and forth.
constexpr float kShadowHolderAdvantage = 2;
// A slice of a table must start at a multiple of 256 bytes.
constexpr uint kCasterRowAlignment = 64;
constexpr uint kEveryFace = 0x3F;
// Reversed depth crowds toward 0: this is an eighth of the light's range away.
constexpr float kShadowPreviewWhite = 0.04F;

/// The lights that may have a shadow, by kind.
struct ShadowCandidates {
    uint cubes = 0;
    uint spots = 0;
    uint marked = 0;
    bool castersCanMove = false;
};

/// Layers that hold one light's shadow. They stay good while the light is out of view.
struct ShadowSlot {
    uint firstLayer = 0;
    uint faces = 0;
    std::optional<uint> node;
    PunctualLight light{};
    uint staleFaces = 0;
    uint whollyStaleFaces = 0;
    uint idleFrames = ~0U / 2;
};

using ShadowSlots = std::vector<ShadowSlot>;

std::optional<bool> shadowMarkOf(const SceneLayout& layout, uint node) {
    return layout.scene->data().nodes[node].castsShadows;
}

ShadowCandidates countShadowCandidates(const SceneLayout& layout) {
    const std::shared_ptr<const SceneLights> lights = sceneLights(layout);
    ShadowCandidates candidates;
    for (size_t i = 0; i < lights->nodes.size(); ++i) {
        const std::optional<bool> mark = shadowMarkOf(layout, lights->nodes[i]);
        const bool wide = shadowFaceCount(lights->atPeak[i]) > 1;
        const bool canNarrow = lights->atPeak[i].cosOuter > -1 && lights->atRest[i].intensity == vec3(0);
        if (mark.value_or(true) && wide) ++candidates.cubes;
        if (mark.value_or(true) && (!wide || canNarrow)) ++candidates.spots;
        if (mark.value_or(false)) ++candidates.marked;
    }
    candidates.castersCanMove = std::ranges::any_of(
        layout.movers, [&](uint index) { return kLocalShadowCasters.admits(layout.instances[index].flags); });
    return candidates;
}

ShadowSlots emptyShadowSlots(uint cubes, uint spots) {
    ShadowSlots slots;
    for (uint i = 0; i < cubes; ++i) slots.push_back({.firstLayer = 6 * i, .faces = 6});
    for (uint i = 0; i < spots; ++i) slots.push_back({.firstLayer = 6 * cubes + i, .faces = 1});
    return slots;
}

/// Moves the winners to the front, in the order of their nodes, and gives their number. Marked lights go first.
uint chooseShadowedLights(const Frame& frame, const ShadowSlots& slots, uint budget, std::vector<ListedLight>& listed) {
    const auto refused = std::ranges::stable_partition(
        listed, [&](const ListedLight& entry) { return shadowMarkOf(frame.scene, entry.node).value_or(true); });
    const std::span candidates(listed.begin(), refused.begin());
    const auto rank = [&](const ListedLight& entry) {
        // After a cut, the choice depends on the request alone.
        const bool holds = frame.index > 0 && std::ranges::any_of(slots, [&](const ShadowSlot& slot) {
                               return slot.node == entry.node && slot.idleFrames == 0;
                           });
        return std::tuple(shadowMarkOf(frame.scene, entry.node).has_value(),
                          entry.importance * (holds ? kShadowHolderAdvantage : 1), ~entry.node);
    };
    const std::span winners = candidates.first(std::min<size_t>(budget, candidates.size()));
    const std::span losers = candidates.subspan(winners.size());
    std::ranges::nth_element(candidates, candidates.begin() + std::ssize(winners), std::greater{}, rank);
    // Sums of light must not change with the ranking.
    std::ranges::sort(winners, {}, &ListedLight::node);
    std::ranges::sort(losers, {}, &ListedLight::node);

    FrameReport& report = frame.graph.report();
    report.statistics["shadow_maps.lights"] = static_cast<double>(winners.size());
    report.statistics["shadow_maps.over_budget"] = static_cast<double>(losers.size());
    if (std::ranges::any_of(losers, [&](const ListedLight& entry) { return std::get<0>(rank(entry)); })) {
        report.warnings.push_back(
            fmt::format("More lights in view are marked to cast shadows than the {} that can, so the faintest have "
                        "none; mark fewer, or raise lights.shadows (at most {}).",
                        budget, kMaxShadowedLights));
    }
    return winners.size();
}

/// A winner keeps the slot that it has, or else takes the one of its kind that has been idle longest.
void assignShadowSlots(ShadowSlots& slots, std::span<const ListedLight> winners) {
    for (ShadowSlot& slot : slots) {
        const auto holder = std::ranges::find(winners, slot.node, &ListedLight::node);
        // An animated cone can outgrow its kind of slot.
        if (holder != winners.end() && shadowFaceCount(holder->light) != slot.faces) slot.node.reset();
        slot.idleFrames = slot.node && holder != winners.end() ? 0 : slot.idleFrames + 1;
    }
    for (const ListedLight& winner : winners) {
        auto slot = std::ranges::find(slots, winner.node, &ShadowSlot::node);
        if (slot == slots.end()) {
            const uint faces = shadowFaceCount(winner.light);
            slot = std::ranges::max_element(
                slots, {}, [&](const ShadowSlot& other) { return other.faces == faces ? other.idleFrames : 0; });
        }
        const PunctualLight& was = slot->light;
        if (slot->node != winner.node || was.position != winner.light.position ||
            was.direction != winner.light.direction || was.cosOuter != winner.light.cosOuter ||
            was.range != winner.light.range) {
            *slot = {slot->firstLayer, slot->faces, winner.node, winner.light, kEveryFace, kEveryFace, 0};
        }
    }
}

/// Both where a mover is and where it was.
uint facesTouchedByMovers(const PunctualLight& light, const LightShadow& layers, const std::vector<Mover>& movers) {
    uint faces = 0;
    for (const Mover& mover : movers) {
        if (!mover.moved || !kLocalShadowCasters.admits(mover.instance.flags)) continue;
        faces |= shadowFacesSeeing(light, layers, {mover.instance.boundsMin, mover.instance.boundsMax}) |
                 shadowFacesSeeing(light, layers, mover.previousBounds);
    }
    return faces;
}

/// Faces that light nothing in view stay stale until they do.
std::vector<PlannedShadow> scheduleShadowFaces(const Frame& frame, const SceneBuffers& scene, ShadowSlots& slots,
                                               std::span<const ListedLight> winners, uint size) {
    const std::array<vec4, 6> frustum = frustumPlanes(frame.view.clipFromWorld);
    std::vector<PlannedShadow> shadows(winners.size());
    for (uint index = 0; index < slots.size(); ++index) {
        ShadowSlot& slot = slots[index];
        if (!slot.node) continue;
        const LightShadow layers = shadowLayers(slot.light, slot.firstLayer, size, frame.scene.bounds);
        slot.staleFaces |= facesTouchedByMovers(slot.light, layers, *scene.movers);
        if (slot.idleFrames > 0) continue;

        const uint due = slot.staleFaces & shadowFacesReaching(slot.light, layers, frustum);
        shadows[std::ranges::find(winners, *slot.node, &ListedLight::node) - winners.begin()] = {
            slot.light, layers, index, due, due & slot.whollyStaleFaces};
        slot.staleFaces &= ~due;
        slot.whollyStaleFaces &= ~due;
    }
    return shadows;
}

/// Gives whether all of them still hold what the last frame left.
bool declareShadowCaches(Graph& graph, const ImageDesc& desc, uint slots, bool castersCanMove, Upkeep upkeep,
                         ShadowPlan& plan) {
    Field depth = deviceDepthField();
    depth.range = {0, kShadowPreviewWhite};
    const Cached<Image> maps = graph.cached(
        "shadow_maps", desc,
        {"Depth as seen from the lights with shadows: six layers for a point light, and one for a spot light.",
         {depth}},
        upkeep);
    const Cached<Buffer> casters = graph.cachedTable<uint>("light_casters", slots * plan.casterRows,
                                                           {"For each light in `shadow_maps`, a run of rows, padded to "
                                                            "a multiple of 64: 1 for each instance that it sees.",
                                                            {countField("seen")}},
                                                           upkeep);
    plan.maps = maps.resource;
    plan.casters = casters.resource;
    if (!castersCanMove) return maps.valid && casters.valid;

    const Cached<Image> still =
        graph.cached("still_shadow_maps", desc, {"`shadow_maps` without what can move.", {depth}}, upkeep);
    plan.stillMaps = still.resource;
    return maps.valid && casters.valid && still.valid;
}

}  // namespace

std::shared_ptr<const ShadowPlan> planShadows(const Frame& frame, const SceneBuffers& scene,
                                              std::vector<ListedLight>& listed, bool willBeDrawn) {
    const auto candidates = frame.scene.derived<ShadowCandidates>([&] { return countShadowCandidates(frame.scene); });
    const uint budget = frame.settings[kShadowedLights].value_or(
        std::clamp(candidates->marked, frame.byQuality(4U, 8U, 8U), kMaxShadowedLights));
    const uint size = frame.settings[kLightShadowSize].value_or(frame.byQuality(256, 512, 512));
    const uint cubes = std::min(budget, candidates->cubes);
    const uint spots = std::min(budget, candidates->spots);
    if (cubes + spots == 0 || frame.scene.instances.empty()) return nullptr;

    auto plan = std::make_shared<ShadowPlan>();
    plan->casterRows = divideRoundingUp(scene.instances.rows, kCasterRowAlignment) * kCasterRowAlignment;
    auto& slots = frame.graph.state<ShadowSlots>("shadow_slots");
    const ImageDesc desc{.format = Format::d32f, .size = uvec2(size), .layers = 6 * cubes + spots};
    const Upkeep upkeep = willBeDrawn ? Upkeep::always : Upkeep::onDemand;
    if (!declareShadowCaches(frame.graph, desc, cubes + spots, candidates->castersCanMove, upkeep, *plan)) {
        slots = emptyShadowSlots(cubes, spots);
    }
    const uint count = chooseShadowedLights(frame, slots, budget, listed);
    const std::span<const ListedLight> winners = std::span(listed).first(count);
    assignShadowSlots(slots, winners);
    plan->shadows = scheduleShadowFaces(frame, scene, slots, winners, size);
    if (!willBeDrawn) slots = emptyShadowSlots(cubes, spots);  // for a pipeline that takes over
    return plan;
}

}  // namespace farframe::render
