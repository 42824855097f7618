#pragma once

#include "render/gpu/uploader.h"
#include "render/scene/edits/parts.h"
#include "render/scene/gpu/deformation.h"
#include "render/scene/gpu/types.h"
#include "render/scene/scene.h"

namespace farframe::render {

/// What the host needs to know of a primitive once its vertices are on the device.
struct PrimitiveInfo {
    uint geometry = 0;
    uint pool = 0;
    uint firstVertex = 0;  // in its pool
    bool hasNormals = false;
    bool hasColors = false;
    Deformation deformation;
};

/// Primitives with the same attributes, end to end. An attribute that they lack takes no memory.
struct GeometryPool {
    struct Stream {
        uint64_t offset = 0;  // in `vertices`
        uint stride = 0;      // 0: one default value serves all vertices
    };

    std::shared_ptr<const gpu::Buffer> vertices, indices;
    Stream positions, normals, tangents, uvs, colors;  // packed as in VertexAttributes
    uint indexBytes = 0;                               // 2 or 4
};

/// All of a scene's primitives on the device.
struct GpuGeometry {
    /// Streams them there, and gives back the pages of mapped arrays as it goes.
    GpuGeometry(const Scene& scene, gpu::Uploader& uploader);
    /// That of an Assembly. It shares the others' vertices.
    GpuGeometry(GpuGeometry base, std::span<const GpuGeometry* const> models, const Parts& parts,
                gpu::Uploader& uploader);

    uint64_t bytes() const;

    std::vector<std::vector<PrimitiveInfo>> primitives;  // by mesh
    std::vector<Geometry> table;
    std::vector<vec3> occluderAreas;  // by row of the table: see occluderArea

    std::shared_ptr<const gpu::Buffer> geometries;
    std::vector<GeometryPool> pools;
    std::vector<DeformPool> deformPools;
};

}  // namespace farframe::render
