#include "render/passes/lights/sun_shadows/casters.h"

#include <algorithm>

#include "render/passes/geometry/depth/stencil.h"
#include "render/passes/lights/sun_shadows/view_slice.h"

namespace farframe::render {
namespace {

constexpr size_t kMaxCasterNodes = 8191;
/// Room for rounding, as shares of the scene's radius.
constexpr float kGroundTolerance = 1e-6F;
constexpr double kReceiverPadding = 1e-4;

enum CasterKind { kOrdinaryCaster, kHiddenCaster, kMinorCaster, kCasterKinds };

CasterKind casterKindOf(uint flags) {
    if ((flags & kInstanceHiddenCaster) != 0) return kHiddenCaster;
    return (flags & kInstanceMinorCharacter) != 0 ? kMinorCaster : kOrdinaryCaster;
}

void splitCasters(std::vector<Bounds>& nodes, size_t node, std::span<Bounds> boxes) {
    Bounds centers;
    for (const Bounds& box : boxes) {
        nodes[node].add(box);
        centers.add(box.center());
    }
    if (boxes.size() == 1 || 2 * node + 2 >= nodes.size()) return;
    const vec3 spread = centers.size();
    const int axis = spread.x >= std::max(spread.y, spread.z) ? 0 : spread.y >= spread.z ? 1 : 2;
    const size_t half = boxes.size() / 2;
    std::ranges::nth_element(boxes, boxes.begin() + static_cast<ptrdiff_t>(half), {},
                             [axis](const Bounds& box) { return box.min[axis] + box.max[axis]; });
    splitCasters(nodes, 2 * node + 1, boxes.first(half));
    splitCasters(nodes, 2 * node + 2, boxes.subspan(half));
}

using CasterTrees = std::array<std::shared_ptr<const CasterTree>, kCasterKinds>;
using CasterBoxes = std::array<std::vector<Bounds>, kCasterKinds>;

CasterTrees treesOf(CasterBoxes boxes) {
    CasterTrees trees;
    for (size_t kind = 0; kind < kCasterKinds; ++kind) {
        if (!boxes[kind].empty()) trees[kind] = std::make_shared<CasterTree>(std::move(boxes[kind]));
    }
    return trees;
}

/// What does not move, worked out once for a scene.
struct StillCasters {
    float groundHeight = 0;
    CasterTrees raised;
    CasterTrees ground;
    WorldBounds background;
    double radii = 0;  // summed over the instances that edits leave alone
};

StillCasters findStillCasters(const SceneLayout& scene) {
    StillCasters still{.groundHeight = scene.boundsWithStrays.min.y + kGroundTolerance * scene.bounds.radius()};
    CasterBoxes raised;
    CasterBoxes ground;
    for (const Batch& batch : scene.batches) {
        const bool casts = (batch.flags & (kInstanceCastsShadow | kInstanceMoves)) == kInstanceCastsShadow;
        for (uint index = batch.instances.first; index < batch.instances.first + batch.instances.count; ++index) {
            const Bounds box{scene.instances[index].boundsMin, scene.instances[index].boundsMax};
            if (!scene.placements[index].edited) still.radii += box.radius();
            if (casts) (box.max.y < still.groundHeight ? ground : raised)[casterKindOf(batch.flags)].push_back(box);
            if (batch.shadowRole != ShadowRole::background) continue;
            const Bounds& reach = (batch.flags & kInstanceMoves) != 0 ? scene.boundsWithStrays : box;
            still.background.add({reach.min, reach.max});
        }
    }
    still.raised = treesOf(std::move(raised));
    still.ground = treesOf(std::move(ground));
    return still;
}

struct MovingCasters {
    CasterTrees trees;
    std::array<bool, kCasterKinds> moved{};
    WorldBounds all;  // whether they cast or not
    double editedRadii = 0;
    size_t hiddenByEdits = 0;
};

MovingCasters findMovingCasters(const SceneBuffers& scene) {
    MovingCasters moving;
    CasterBoxes boxes;
    for (const Mover& mover : *scene.movers) {
        const Instance& instance = mover.instance;
        const bool edited = scene.layout->placements[mover.index].edited;
        const bool hidden = edited && (instance.flags & kInstanceInvisible) != 0;
        if (!hidden) moving.all.add({instance.boundsMin, instance.boundsMax});
        if (edited && !hidden) moving.editedRadii += glm::distance(instance.boundsMin, instance.boundsMax) / 2;
        moving.hiddenByEdits += hidden ? 1 : 0;
        if ((instance.flags & kInstanceCastsShadow) == 0) continue;
        boxes[casterKindOf(instance.flags)].push_back({instance.boundsMin, instance.boundsMax});
        moving.moved[casterKindOf(instance.flags)] |= mover.moved;
    }
    moving.trees = treesOf(std::move(boxes));
    return moving;
}

}  // namespace

CasterTree::CasterTree(std::vector<Bounds> boxes)
    : nodes(std::min(2 * std::bit_ceil(boxes.size()) - 1, kMaxCasterNodes)) {
    splitCasters(nodes, 0, boxes);
}

WorldBounds CasterLayer::bounds() const {
    WorldBounds all;
    for (const auto& tree : trees) all.add({tree->nodes[0].min, tree->nodes[0].max});
    return all;
}

SunCasters gatherCasters(const Frame& frame, const SceneBuffers& scene, vec3 toLight, bool moversApart) {
    const auto still = frame.scene.derived<StillCasters>([&] { return findStillCasters(frame.scene); });
    const MovingCasters moving = findMovingCasters(scene);

    // The scene's bounds hold only the first clip's motion, and that roughly.
    const double padding = kReceiverPadding * frame.scene.bounds.radius();
    const WorldBounds withStrays{frame.scene.boundsWithStrays.min, frame.scene.boundsWithStrays.max};
    const WorldBounds escaped = encloses(withStrays, moving.all) ? WorldBounds{} : moving.all;
    const auto receiving = [&](WorldBounds bounds) {
        bounds.add(escaped);
        return grown(bounds, dvec3(padding));
    };
    const size_t shown = frame.scene.instances.size() - moving.hiddenByEdits;
    SunCasters casters{
        .receivers = receiving({frame.scene.bounds.min, frame.scene.bounds.max}),
        .meanRadius = (still->radii + moving.editedRadii) / static_cast<double>(std::max<size_t>(shown, 1))};
    if (toLight.y > 0 && moving.all.min.y >= withStrays.min.y - padding) casters.ground = still->groundHeight;

    const auto add = [&](CasterKind kind, CasterLayer layer) {
        if ((layer.filter.required & kInstanceMoves) == 0) {
            layer.trees = {still->raised[kind], casters.ground ? nullptr : still->ground[kind]};
        }
        if ((layer.filter.refused & kInstanceMoves) == 0) {
            layer.trees.push_back(moving.trees[kind]);
            layer.moved = moving.moved[kind];
        }
        std::erase(layer.trees, nullptr);
        if (!layer.trees.empty() && !layer.receivers.empty()) casters.layers.push_back(std::move(layer));
    };
    constexpr uint kCasts = kInstanceCastsShadow;
    constexpr uint kSpecial = kInstanceHiddenCaster | kInstanceMinorCharacter;
    const WorldBounds everything = receiving(withStrays);
    add(kOrdinaryCaster, {.filter = {kCasts, kSpecial | (moversApart ? kInstanceMoves : 0)}, .receivers = everything});
    if (moversApart) {
        add(kOrdinaryCaster,
            {.name = "moving", .filter = {kCasts | kInstanceMoves, kSpecial}, .receivers = everything});
    }
    add(kHiddenCaster, {"hidden", {kCasts | kInstanceHiddenCaster}, kStencilBakedReceiver, 0, everything});
    add(kMinorCaster, {"minor",
                       {kCasts | kInstanceMinorCharacter},
                       kStencilBackground,
                       kStencilBackground,
                       still->background.empty() ? WorldBounds{} : receiving(still->background)});
    return casters;
}

}  // namespace farframe::render
