#include "render/passes/simulation/ripples/ponds.h"

#include <algorithm>

namespace farframe::render {
namespace {

std::vector<Pond> findWaters(const SceneLayout& layout) {
    std::vector<Pond> waters;
    for (const Batch& batch : layout.batches) {
        if ((batch.flags & kInstanceTransparent) == 0) continue;
        if (layout.scene->data().materials[batch.material].surface != SurfaceKind::water) continue;
        for (uint index = batch.instances.first; index < batch.instances.first + batch.instances.count; ++index) {
            const Pond water{index, {layout.instances[index].boundsMin, layout.instances[index].boundsMax}};
            if (water.width() > 0) waters.push_back(water);
        }
    }
    return waters;
}

/// The water whose surface is nearest, straight below the point or, if `orAbove`, above it.
Pond* waterAt(std::vector<Pond>& waters, vec3 point, bool orAbove) {
    Pond* nearest = nullptr;
    const auto gap = [&](const Pond& water) { return std::abs(point.y - water.bounds.max.y); };
    for (Pond& water : waters) {
        const vec3 inside = glm::clamp(point, water.bounds.min, water.bounds.max);
        if (inside.x != point.x || inside.z != point.z || (point.y < inside.y && !orAbove)) continue;
        if (nearest == nullptr || gap(water) < gap(*nearest)) nearest = &water;
    }
    return nearest;
}

Ponds findPonds(const SceneLayout& layout) {
    std::vector<Pond> waters = findWaters(layout);
    if (waters.empty()) return {};
    const ScenePose rest(layout);
    for (const uint node : layout.emitterNodes) {
        const Emitter& emitter = *layout.scene->data().nodes[node].emitter;
        if (emitter.kind != EmitterKind::drips || emitter.rate <= 0) continue;
        if (Pond* water = waterAt(waters, rest.worldFromNode(node)[3], false)) water->drippers.push_back(node);
    }
    for (const auto& [node, root] : layout.floatingRoots) {
        if (node != root) continue;
        if (Pond* water = waterAt(waters, rest.worldFromNode(node)[3], true)) water->floaters.push_back(node);
    }
    std::erase_if(waters, [](const Pond& water) { return water.drippers.empty(); });
    const bool overflowed = waters.size() > kMaxPonds;
    if (overflowed) waters.resize(kMaxPonds);
    return {std::move(waters), overflowed};
}

}  // namespace

const Ponds& pondsOf(const SceneLayout& layout) {
    return *layout.derived<Ponds>([&] { return findPonds(layout); });
}

}  // namespace farframe::render
