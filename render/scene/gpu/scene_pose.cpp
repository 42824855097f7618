#include "render/scene/gpu/scene_pose.h"

#include <algorithm>

namespace farframe::render {

void ScenePose::animate(const Clip* clip, double time) {
    clip_ = clip;
    nodes_.set(clip, time);
    displacements_.clear();
}

dmat4 ScenePose::worldFromNode(uint node) const {
    dmat4 transform = nodes_.worldFromNode(node);
    transform[3] -= dvec4(layout_->origin, 0);
    const auto root = layout_->floatingRoots.find(node);
    if (root == layout_->floatingRoots.end()) return transform;
    const auto displacement = displacements_.find(root->second);
    return displacement != displacements_.end() ? displacement->second * transform : transform;
}

dmat4 ScenePose::jointMatrix(const Skin& skin, uint joint) const {
    return worldFromNode(skin.joints[joint]) * dmat4(skin.jointFromMeshes[joint]);
}

dmat4 ScenePose::worldFromMesh(const Placement& placement) const {
    const Scene& scene = layout_->scene->data();
    const Node& node = scene.nodes[placement.node];
    if (placement.skinned) return jointMatrix(scene.skins[*node.skin], 0);
    const dmat4 transform = worldFromNode(placement.node);
    return placement.copy ? transform * dmat4(node.instances[*placement.copy]) : transform;
}

WorldBounds ScenePose::bounds(const Placement& placement) const {
    const Scene& scene = layout_->scene->data();
    const Node& node = scene.nodes[placement.node];
    const Deformation& deformation = layout_->scene->geometry().primitives[*node.mesh][placement.primitive].deformation;

    Bounds morph{vec3(0), vec3(0)};
    const std::span<const float> weights = morphWeights(placement.node);
    for (size_t target = 0; target < std::min(weights.size(), deformation.morphBounds.size()); ++target) {
        const vec3 one = weights[target] * deformation.morphBounds[target].min;
        const vec3 other = weights[target] * deformation.morphBounds[target].max;
        morph = {morph.min + glm::min(one, other), morph.max + glm::max(one, other)};
    }
    const auto morphed = [&](const Bounds& rest) { return Bounds{rest.min + morph.min, rest.max + morph.max}; };
    if (!placement.skinned) {
        return morphed(layout_->primitiveOf(placement).bounds).transformed(worldFromMesh(placement));
    }

    // A skinned vertex is a weighted mean of points that each lie in one joint's box.
    WorldBounds all;
    for (uint joint = 0; joint < deformation.jointBounds.size(); ++joint) {
        all.add(morphed(deformation.jointBounds[joint]).transformed(jointMatrix(scene.skins[*node.skin], joint)));
    }
    return all;
}

bool ScenePose::isMirrored(const Placement& placement) const {
    return glm::determinant(dmat3(worldFromMesh(placement))) < 0;
}

void ScenePose::place(const Placement& placement, Instance& instance) const {
    const dmat4 transform = worldFromMesh(placement);
    // Skinning puts its vertices in the world itself.
    const mat4 rows = placement.skinned ? mat4(1) : mat4(glm::transpose(transform));
    for (int row = 0; row < 3; ++row) instance.worldFromMesh[row] = instance.previousWorldFromMesh[row] = rows[row];
    instance.scale =
        static_cast<float>(std::max({glm::length(transform[0]), glm::length(transform[1]), glm::length(transform[2])}));
    instance.pointSize = layout_->primitiveOf(placement).pointSize * instance.scale;
    const WorldBounds box = bounds(placement);
    instance.boundsMin = box.min;
    instance.boundsMax = box.max;
    instance.flags &= ~kInstanceInvisible;
    if (!nodes_.isVisible(placement.node)) instance.flags |= kInstanceInvisible;
}

}  // namespace farframe::render
