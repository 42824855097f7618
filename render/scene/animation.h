#pragma once

#include <span>
#include <vector>

#include "render/scene/scene.h"

namespace farframe::render {

dmat4 toMatrix(const Transform& transform);

/// The nodes under `roots`, each after its parent.
std::vector<uint> nodesInOrder(const Scene& scene, std::span<const uint> roots);

/// Where each node is at one moment. Posing costs time only for the nodes that can move.
class Pose {
public:
    /// The rest pose. `scene` must outlive it.
    explicit Pose(const Scene& scene);

    /// Poses `clip` (null for the rest pose) at `time`. Past its duration a clip starts over.
    void set(const Clip* clip, double time);

    /// Whether some clip moves the node or one of its ancestors.
    bool canMove(uint node) const { return canMove_[node]; }
    const dmat4& worldFromNode(uint node) const { return worldFromNode_[node]; }
    std::span<const float> morphWeights(uint node) const { return morphWeights_[node]; }

private:
    const Scene* scene_;
    std::vector<bool> canMove_;
    std::vector<dmat4> worldFromNode_;
    std::vector<std::vector<float>> morphWeights_;
};

}  // namespace farframe::render
