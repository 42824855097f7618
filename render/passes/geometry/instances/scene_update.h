#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// An instance that can move.
struct Mover {
    uint index = 0;  // among all instances
    Instance instance;
    Bounds previousBounds;
    bool moved = false;  // or changed shape, appeared or vanished, since the last frame
    bool mirrored = false;
};

/// Each with the stride between its vertices, which is 0 where all have one value.
struct VertexStreams {
    Buffer positions, previousPositions;
    Buffer normals, tangents, uvs, colors;
};

/// A GeometryPool.
struct PoolBuffers {
    VertexStreams rigid;
    Buffer indices;
};

/// The scene as this frame draws it.
struct SceneBuffers {
    const SceneLayout* layout = nullptr;
    Buffer instances;   // of Instance
    Buffer geometries;  // of Geometry
    Buffer batches;     // of InstanceRange
    Buffer materials;   // of MaterialConstants
    Buffer pointStyle;  // one PointStyle
    std::shared_ptr<const std::vector<PoolBuffers>> pools;
    std::optional<VertexStreams> deformed;
    std::shared_ptr<const std::vector<Mover>> movers;  // by rising index
    MipFilter mipFilter = MipFilter::asAuthored;
    bool materialsChanged = false;  // since the last frame

    /// The host's copy of a row of `instances`.
    const Instance& instance(uint index) const;
    bool isMirrored(const Batch& batch) const;
};

/// Brings what moves to `frame.pose`: the passes `instances`, `materials` and `deform`. A still scene needs none.
SceneBuffers updateScene(const Frame& frame);

/// Uploads each instance's node's value. Unset if there are no values.
std::optional<Buffer> byInstance(const Frame& frame, std::span<const uint> byNode);

}  // namespace farframe::render
