#include "render/passes/survey/outline.h"

#include <algorithm>
#include <cmath>
#include <queue>

#include "render/scene/gpu/host_instance.h"

namespace farframe::render {
namespace {

constexpr int kOutlinePoses = 8;
// Of the scene's radius.
constexpr float kOutlineError = 0.001F;
// For each pose. Beyond this, boxes stand in for what they hold.
constexpr size_t kMostOutlineIndices = 4'000'000;

double reachOfBox(const WorldBounds& box, const dvec3& direction) {
    return glm::dot(direction, box.center()) + glm::dot(glm::abs(direction), box.size()) / 2;
}

/// As deform.comp places them.
double reachOfVertices(const SceneLayout& layout, const ScenePose& pose, const Placement& placement,
                       std::span<const uint> indices, const dvec3& direction) {
    const Scene& scene = layout.scene->data();
    const Node& node = scene.nodes[placement.node];
    const Primitive& primitive = scene.meshes[*node.mesh].primitives[placement.primitive];
    const std::span<const float> weights = pose.morphWeights(placement.node);

    // The direction, as a plane in the mesh's space.
    dvec4 plane = dvec4(direction, 0) * pose.worldFromNode(placement.node);
    if (placement.copy) plane = plane * dmat4(node.instances[*placement.copy]);
    std::vector<dvec4> jointPlanes(placement.skinned ? scene.skins[*node.skin].joints.size() : 0);
    for (uint joint = 0; joint < jointPlanes.size(); ++joint)
        jointPlanes[joint] = dvec4(direction, 0) * pose.jointMatrix(scene.skins[*node.skin], joint);

    double reach = -INFINITY;
    for (const uint vertex : indices) {
        vec3 position = primitive.positions[vertex];
        for (size_t target = 0; target < std::min(weights.size(), primitive.morphTargets.size()); ++target) {
            const Array<vec3>& displacements = primitive.morphTargets[target].positions;
            if (weights[target] != 0 && !displacements.empty()) position += weights[target] * displacements[vertex];
        }
        if (placement.skinned) {
            plane = dvec4(0);
            for (const Array<JointWeights>& set : primitive.jointSets) {
                const auto& [joints, pulls] = set[vertex];
                for (int i = 0; i < 4; ++i) {
                    if (joints[i] < jointPlanes.size()) plane += jointPlanes[joints[i]] * double{pulls[i]};
                }
            }
        }
        reach = std::max(reach, glm::dot(plane, dvec4(position, 1)));
    }
    return reach;
}

/// Opens the boxes that reach farthest first, until none is left that could hold more than `reach`.
double extendReach(double reach, const SceneLayout& layout, const ScenePose& pose, bool onlyMovers,
                   const dvec3& direction) {
    const dvec3 slack(layout.bounds.radius());
    std::priority_queue<std::pair<double, uint>> boxes;
    for (uint index = 0; index < layout.instances.size(); ++index) {
        const Instance& instance = layout.instances[index];
        const Placement& placement = layout.placements[index];
        const bool moves = (instance.flags & kInstanceMoves) != 0;
        if ((onlyMovers && !moves) || (instance.flags & kInstanceHiddenCaster) != 0) continue;
        const WorldBounds box = moves ? pose.bounds(placement) : WorldBounds{instance.boundsMin, instance.boundsMax};
        const bool strays = glm::any(
            glm::greaterThan(glm::abs(box.center() - dvec3(layout.bounds.center())) - box.size() / 2.0, 2.0 * slack));
        if (!strays && pose.nodes().isVisible(placement.node)) boxes.emplace(reachOfBox(box, direction), index);
    }

    const float error = kOutlineError * layout.bounds.radius();
    for (size_t visited = 0; !boxes.empty() && boxes.top().first > reach + error; boxes.pop()) {
        const auto [ofBox, index] = boxes.top();
        const std::span<const uint> indices =
            HostInstance(layout, index).indicesWithin(layout.placements[index].edited ? 0 : error);
        visited += indices.size();
        if (visited > kMostOutlineIndices) return ofBox;
        reach = std::max(reach, reachOfVertices(layout, pose, layout.placements[index], indices, direction));
    }
    return reach;
}

}  // namespace

double reachAlong(const SceneLayout& layout, const Moments& moments, const dvec3& direction) {
    const bool spans = moments.clip != nullptr && !moments.time;
    ScenePose pose(layout);
    pose.setOverrides(moments.overrides);
    double reach = -INFINITY;
    for (int step = 0; step <= (spans ? kOutlinePoses : 0); ++step) {
        pose.animate(moments.clip, spans ? moments.clip->duration * step / kOutlinePoses : moments.time.value_or(0));
        reach = extendReach(reach, layout, pose, step > 0, direction);
    }
    return std::isfinite(reach) ? reach : reachOfBox({layout.bounds.min, layout.bounds.max}, direction);
}

}  // namespace farframe::render
