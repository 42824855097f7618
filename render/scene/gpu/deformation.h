#pragma once

#include "render/gpu/uploader.h"
#include "render/scene/gpu/types.h"
#include "render/scene/mesh.h"

namespace farframe::render {

/// What skinning and morphing start from, in buffers that are small enough to bind.
struct DeformPool {
    std::shared_ptr<const gpu::Buffer> restVertices, influences, morphDeltas;
};

/// How one primitive is skinned and morphed. It is empty for a rigid one.
struct Deformation {
    /// A run of its vertices. Only a primitive that is too large for a pool has several.
    struct Slice {
        uint pool = 0;
        DeformJob job{};  // the parts that do not depend on the node
    };

    std::vector<Slice> slices;
    std::vector<Bounds> jointBounds;  // of the vertices that each joint pulls
    std::vector<Bounds> morphBounds;  // of each target's displacements
};

class DeformUploader {
public:
    explicit DeformUploader(gpu::Uploader& uploader);

    Deformation add(const Primitive& primitive);
    std::vector<DeformPool> finish();

private:
    void addSlice(const Primitive& primitive, uint first, uint count, Deformation& deformation);
    void addInfluence(JointWeights pull, vec3 position, std::vector<Bounds>& jointBounds);
    void closePool();

    gpu::Uploader& uploader_;
    uint64_t poolBytes_;
    uint64_t usedBytes_ = 0;
    std::vector<DeformPool> pools_;
    std::vector<RestVertex> restVertices_;
    std::vector<JointInfluence> influences_;
    std::vector<MorphDelta> morphDeltas_;
};

/// As many of a layout's jobs as one dispatch can take. Most scenes have one.
struct DeformDispatch {
    uint pool = 0;
    uint firstGroup = 0;
    uint groups = 0;
    uint firstOutput = 0;  // where a binding can start
    uint endOfOutput = 0;
};

/// Gathers the work of deforming one layout.
class DeformPlan {
public:
    explicit DeformPlan(const VkPhysicalDeviceLimits& limits) : limits_(limits) {}

    /// The job's output follows that of the last. Jobs of one pool should come together.
    void add(uint pool, DeformJob job);

    uint vertices = 0;
    std::vector<DeformJob> jobs;
    std::vector<DeformGroup> groups;
    std::vector<DeformDispatch> dispatches;

private:
    const VkPhysicalDeviceLimits& limits_;
};

}  // namespace farframe::render
