#pragma once

#include <span>
#include <vector>

#include "render/scene/scene.h"

namespace farframe::render {

dmat4 toMatrix(const Transform& transform);

/// glTF's (x, y, z, w) brought to unit length. All zeros give no rotation.
glm::dquat toRotation(const dvec4& xyzw);

/// The nodes that have no parent.
std::vector<uint> rootNodes(const Scene& scene);

/// The nodes under `roots`, each after its parent.
std::vector<uint> nodesInOrder(const Scene& scene, std::span<const uint> roots);

/// Where each node is at one moment. Posing costs time only for the nodes that can move.
class Pose {
public:
    /// The rest pose. `scene` must outlive it.
    explicit Pose(const Scene& scene);

    /// Poses `clip` (null for the rest pose) at `time`. Past its duration a clip starts over.
    void set(const Clip* clip, double time);

    /// Whether some clip moves the node or one of its ancestors. Morphing a node does not move it.
    bool canMove(uint node) const { return canMove_[node]; }
    const dmat4& worldFromNode(uint node) const { return worldFromNode_[node]; }
    std::span<const float> morphWeights(uint node) const { return morphWeights_[node]; }

private:
    void apply(const AnimationChannel& channel, double time);
    void updateWorldMatrices(std::span<const uint> nodes);

    const Scene* scene_;
    std::vector<uint> movingNodes_;  // each after its parent
    std::vector<uint> morphingNodes_;
    std::vector<Transform> transforms_;
    std::vector<bool> canMove_;
    std::vector<dmat4> worldFromNode_;
    std::vector<std::vector<float>> morphWeights_;
};

}  // namespace farframe::render
