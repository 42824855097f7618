#include "render/passes/geometry/occlusion/occluders.h"

#include <algorithm>

#include "render/passes/geometry/occlusion/params.h"
#include "render/scene/occluder_mesh.h"

namespace farframe::render {
namespace {

constexpr size_t kMaxOccluders = 16384;
// Of all distinct meshes, so that thousands of them cost the first frame little.
constexpr size_t kMostOccluderEdges = 300'000;
// Of the largest occluders' area; see chooseOccluders.
constexpr float kSmallestShare = 0.01F;

struct OccluderBuffers {
    uint count = 0;
    std::shared_ptr<const gpu::Buffer> table, corners, edges;
};

float worldArea(std::span<const vec3> corners, const Instance& instance) {
    const mat3 rows(instance.worldFromMesh[0], instance.worldFromMesh[1], instance.worldFromMesh[2]);
    float area = 0;
    for (size_t i = 0; i < corners.size(); i += 3) {
        area += glm::length(glm::cross((corners[i + 1] - corners[i]) * rows, (corners[i + 2] - corners[i]) * rows));
    }
    return area / 2;
}

/// Of a mesh whose areas along its axes are known. It is exact for faces that lie across those axes.
float roughWorldArea(vec3 areas, const Instance& instance) {
    const mat3 axes =
        glm::transpose(mat3(instance.worldFromMesh[0], instance.worldFromMesh[1], instance.worldFromMesh[2]));
    float area = 0;
    for (int i = 0; i < 3; ++i) area += areas[i] * glm::length(glm::cross(axes[(i + 1) % 3], axes[(i + 2) % 3]));
    return area;
}

/// The largest first, by a rough area. What is small beside the walls around it hides little, wherever the camera is.
std::vector<Occluder> chooseOccluders(const SceneLayout& layout) {
    const GpuGeometry& geometry = layout.scene->geometry();
    std::vector<Occluder> occluders;
    for (uint index = 0; index < layout.instances.size(); ++index) {
        const Instance& instance = layout.instances[index];
        const float area = roughWorldArea(geometry.occluderAreas[instance.geometry], instance);
        // The size of what is edited is not known here.
        if ((instance.flags & kInstanceSolid) == 0 || layout.placements[index].edited || !(area > 0)) continue;
        occluders.push_back({.instance = index,
                             .area = area,
                             .doubleSided = layout.scene->data().materials[instance.material].doubleSided,
                             .meshTriangles = geometry.table[instance.geometry].levels[0].indexCount / 3});
    }
    std::ranges::stable_sort(occluders, std::greater(), &Occluder::area);
    occluders.resize(std::min(occluders.size(), kMaxOccluders));
    // Not the very largest, which is often the ground.
    const float large = occluders.empty() ? 0 : occluders[std::min<size_t>(occluders.size() - 1, 8)].area;
    std::erase_if(occluders, [&](const Occluder& occluder) { return occluder.area < kSmallestShare * large; });
    return occluders;
}

OccluderBuffers uploadOccluders(const Frame& frame) {
    struct StoredMesh {
        uint firstCorner = 0, corners = 0, firstEdge = 0, edges = 0;
    };
    const size_t mostEdges =
        std::min(kMostOccluderEdges, frame.device->limits().maxStorageBufferRange / sizeof(OccluderEdge));
    std::vector<Occluder> occluders;
    std::vector<vec3> corners;
    std::vector<OccluderEdge> edges;
    std::map<uint, StoredMesh> stored;  // by geometry
    for (Occluder occluder : chooseOccluders(frame.scene)) {
        const Instance& instance = frame.scene.instances[occluder.instance];
        if (!stored.contains(instance.geometry)) {
            if (edges.size() + 3 * kMaxOccluderTriangles > mostEdges) continue;
            const OccluderMesh mesh =
                makeOccluderMesh(frame.scene.primitiveOf(frame.scene.placements[occluder.instance]));
            stored[instance.geometry] = {static_cast<uint>(corners.size()), static_cast<uint>(mesh.corners.size()),
                                         static_cast<uint>(edges.size()), static_cast<uint>(mesh.edges.size())};
            corners.insert(corners.end(), mesh.corners.begin(), mesh.corners.end());
            for (const auto& [from, to, left, right, shape] : mesh.edges)
                edges.push_back({from, to, left, right, static_cast<uint>(shape)});
        }
        const StoredMesh& mesh = stored[instance.geometry];
        occluder.firstCorner = mesh.firstCorner;
        occluder.corners = mesh.corners;
        occluder.firstEdge = mesh.firstEdge;
        occluder.edges = mesh.edges;
        occluder.area = worldArea(std::span(corners).subspan(mesh.firstCorner, mesh.corners), instance);
        occluders.push_back(occluder);
    }
    gpu::Uploader uploader(frame.device);
    OccluderBuffers buffers{static_cast<uint>(occluders.size()), uploader.buffer(occluders), uploader.buffer(corners),
                            uploader.buffer(edges)};
    uploader.finish();
    return buffers;
}

}  // namespace

SceneOccluders sceneOccluders(const Frame& frame) {
    const auto buffers = frame.scene.derived<OccluderBuffers>([&] { return uploadOccluders(frame); });
    return {buffers->count, frame.graph.input(buffers->table, sizeof(Occluder)),
            frame.graph.input(buffers->corners, sizeof(vec3)), frame.graph.input(buffers->edges, sizeof(OccluderEdge))};
}

}  // namespace farframe::render
