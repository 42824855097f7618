#pragma once

#include "render/gpu/uploader.h"
#include "render/scene/gpu/types.h"
#include "render/scene/occluder_mesh.h"
#include "render/scene/scene.h"

namespace farframe::render {

/// What the host needs to know of a primitive once its vertices are on the device.
struct PrimitiveInfo {
    uint geometry = 0;
    uint firstVertex = 0;
    bool hasNormals = false;
    bool hasColors = false;
    DeformJob deformation{};          // the parts that do not depend on the node
    std::vector<Bounds> jointBounds;  // of the vertices that each joint pulls
    std::vector<Bounds> morphBounds;  // of each target's displacements
};

/// All of a scene's primitives, end to end in shared buffers.
struct GpuGeometry {
    GpuGeometry(const Scene& scene, gpu::Uploader& uploader);

    uint64_t bytes() const;

    std::vector<std::vector<PrimitiveInfo>> primitives;  // by mesh
    std::vector<Geometry> table;
    std::vector<OccluderMesh> occluders;  // by row of the table

    std::shared_ptr<const gpu::Buffer> positions, attributes, indices, geometries;
    std::shared_ptr<const gpu::Buffer> restVertices, influences, morphDeltas;
};

}  // namespace farframe::render
