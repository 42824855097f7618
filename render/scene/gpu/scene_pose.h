#pragma once

#include "render/scene/animation.h"
#include "render/scene/gpu/scene_layout.h"

namespace farframe::render {

/// A layout at one moment, in the device's world space.
class ScenePose {
public:
    explicit ScenePose(const SceneLayout& layout)
        : layout_(&layout), nodes_(layout.scene->data(), layout.scene->editable()) {}

    /// See Pose.
    void setOverrides(std::shared_ptr<const Overrides> overrides) { nodes_.setOverrides(std::move(overrides)); }
    void animate(const Clip* clip, double time);
    const Clip* clip() const { return clip_; }
    /// Moves a floating node and all below it, on top of the animation, until the next animate().
    void displace(uint floatingRoot, const mat4& displacement) { displacements_[floatingRoot] = displacement; }

    /// In the scene's own space, and without displacements.
    const Pose& nodes() const { return nodes_; }

    bool canMove(uint node) const { return nodes_.canMove(node) || layout_->floatingRoots.contains(node); }
    dmat4 worldFromNode(uint node) const;
    std::span<const float> morphWeights(uint node) const { return nodes_.morphWeights(node); }
    /// From the bind pose to the world, for one of a skin's joints.
    dmat4 jointMatrix(const Skin& skin, uint joint) const;

    /// Holds the instance however it is skinned and morphed.
    WorldBounds bounds(const Placement& placement) const;
    /// Whether its triangles' winding is turned round.
    bool isMirrored(const Placement& placement) const;
    /// Sets the instance's transform, bounds, scale and visibility. It seems not to have moved.
    void place(const Placement& placement, Instance& instance) const;

private:
    /// For a skinned mesh, that of its first joint.
    dmat4 worldFromMesh(const Placement& placement) const;

    const SceneLayout* layout_;
    const Clip* clip_ = nullptr;
    Pose nodes_;
    std::map<uint, dmat4> displacements_;
};

}  // namespace farframe::render
