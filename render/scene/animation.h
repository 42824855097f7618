#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "render/scene/overrides.h"

namespace farframe::render {

dmat4 toMatrix(const Transform& transform);
/// Shear is lost, and a mirror image goes into the scale along X.
Transform toTransform(const dmat4& matrix);

/// glTF's (x, y, z, w) brought to unit length. All zeros give no rotation.
glm::dquat toRotation(const dvec4& xyzw);

/// The nodes that have no parent.
std::vector<uint> rootNodes(const Scene& scene);

/// The nodes under `roots`, each after its parent.
std::vector<uint> nodesInOrder(const Scene& scene, std::span<const uint> roots);

/// Where each node is at one moment, and how animated materials, lights and cameras stand. Posing costs time only for
/// what can change.
class Pose {
public:
    /// The rest pose. `scene` must outlive it.
    explicit Pose(const Scene& scene, Editable editable = {});

    /// They go on top of the clip from the next set() on. Apart from labels and outlines, they may touch only what is
    /// editable.
    void setOverrides(std::shared_ptr<const Overrides> overrides);
    /// Null if there are none.
    const std::shared_ptr<const Overrides>& overrides() const { return overrides_; }

    /// Poses `clip` (null for the rest pose) at `time`. Past its duration a clip starts over.
    void set(const Clip* clip, double time);

    /// Whether the node or one of its ancestors is editable. It can then move, and change its visibility.
    bool isEditable(uint node) const { return isEditable_[node]; }
    /// Whether that is so, or some clip moves the node or one of its ancestors. Morphing a node does not move it.
    bool canMove(uint node) const { return canMove_[node]; }
    dmat4 parentFromNode(uint node) const;
    const dmat4& worldFromNode(uint node) const { return worldFromNode_[node]; }
    std::span<const float> morphWeights(uint node) const { return morphWeights_[node]; }

    /// False for a node that is hidden itself or by an ancestor. That hides its mesh and its light.
    bool isVisible(uint node) const { return visible_[node]; }
    /// Whether some clip shows or hides the node or one of its ancestors.
    bool canChangeVisibility(uint node) const { return canChangeVisibility_[node]; }

    /// By node, its own or inherited. Each is empty if no override sets any.
    std::span<const uint> labels() const { return labels_; }
    std::span<const uint> outlined() const { return outlined_; }

    /// The materials that some clip changes or that are editable, as they are now. Only factors and UV transforms
    /// change.
    const std::map<uint, Material>& animatedMaterials() const { return materials_; }
    /// A material with each animated value at its furthest from neutral, which says what its shaders need.
    Material peakMaterial(uint index) const;
    const Material& material(uint index) const;

    const std::map<uint, Light>& animatedLights() const { return lights_; }
    /// A light with each animated value at its largest.
    Light peakLight(uint index) const;
    const Light& light(uint index) const;
    const SceneCamera& camera(uint index) const;

private:
    void findPointerTargets();
    void applyPointers(const Clip* clip, double time);
    void applyOverrides();
    void updateVisibility(std::span<const uint> nodes);
    void apply(const AnimationChannel& channel, double time);
    void updateWorldMatrices(std::span<const uint> nodes);

    const Scene* scene_;
    Editable editable_;
    std::shared_ptr<const Overrides> overrides_;
    std::vector<uint> order_;  // of all nodes, each after its parent
    std::vector<bool> isEditable_;
    std::vector<uint> labels_, outlined_;

    std::vector<uint> movingNodes_;  // each after its parent
    std::vector<uint> morphingNodes_;
    std::vector<Transform> transforms_;
    std::vector<bool> canMove_;
    std::vector<dmat4> worldFromNode_;
    std::vector<std::vector<float>> morphWeights_;

    std::vector<uint> blinkingNodes_;  // those that can change visibility, each after its parent
    std::vector<bool> canChangeVisibility_;
    std::vector<bool> visible_;
    std::map<uint, Material> materials_;
    std::map<uint, Light> lights_;
    std::map<uint, SceneCamera> cameras_;
};

}  // namespace farframe::render
