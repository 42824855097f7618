#include "render/passes/geometry/occlusion/occluders.h"

#include <algorithm>

#include "render/passes/geometry/occlusion/params.h"

namespace farframe::render {
namespace {

constexpr size_t kMaxOccluders = 16384;
// Of the largest occluders' area; see chooseOccluders.
constexpr float kSmallestShare = 0.01F;

struct OccluderBuffers {
    uint count = 0;
    std::shared_ptr<const gpu::Buffer> table, corners, edges;
};

float worldArea(const OccluderMesh& mesh, const Instance& instance) {
    const mat3 rows(instance.worldFromMesh[0], instance.worldFromMesh[1], instance.worldFromMesh[2]);
    float area = 0;
    for (size_t i = 0; i < mesh.corners.size(); i += 3) {
        area += glm::length(
            glm::cross((mesh.corners[i + 1] - mesh.corners[i]) * rows, (mesh.corners[i + 2] - mesh.corners[i]) * rows));
    }
    return area / 2;
}

/// The largest first. What is small beside the walls around it hides little, wherever the camera is.
std::vector<Occluder> chooseOccluders(const SceneLayout& layout) {
    const GpuGeometry& geometry = layout.scene->geometry();
    std::vector<Occluder> occluders;
    for (uint index = 0; index < layout.instances.size(); ++index) {
        const Instance& instance = layout.instances[index];
        const OccluderMesh& mesh = geometry.occluders[instance.geometry];
        if ((instance.flags & kInstanceSolid) == 0 || mesh.corners.empty()) continue;
        occluders.push_back({.instance = index,
                             .area = worldArea(mesh, instance),
                             .doubleSided = layout.scene->data().materials[instance.material].doubleSided,
                             .meshTriangles = geometry.table[instance.geometry].levels[0].indexCount / 3});
    }
    std::erase_if(occluders, [](const Occluder& occluder) { return !(occluder.area > 0); });
    std::ranges::stable_sort(occluders, std::greater(), &Occluder::area);
    occluders.resize(std::min(occluders.size(), kMaxOccluders));
    // Not the very largest, which is often the ground.
    const float large = occluders.empty() ? 0 : occluders[std::min<size_t>(occluders.size() - 1, 8)].area;
    std::erase_if(occluders, [&](const Occluder& occluder) { return occluder.area < kSmallestShare * large; });
    return occluders;
}

OccluderBuffers uploadOccluders(const Frame& frame) {
    std::vector<Occluder> occluders = chooseOccluders(frame.scene);
    std::vector<vec3> corners;
    std::vector<OccluderEdge> edges;
    std::map<uint, uvec2> firstOfGeometry;
    for (Occluder& occluder : occluders) {
        const uint geometry = frame.scene.instances[occluder.instance].geometry;
        const OccluderMesh& mesh = frame.scene.scene->geometry().occluders[geometry];
        const auto [first, added] = firstOfGeometry.try_emplace(geometry, corners.size(), edges.size());
        if (added) {
            corners.insert(corners.end(), mesh.corners.begin(), mesh.corners.end());
            for (const auto& [from, to, left, right, shape] : mesh.edges)
                edges.push_back({from, to, left, right, static_cast<uint>(shape)});
        }
        occluder.firstCorner = first->second.x;
        occluder.corners = mesh.corners.size();
        occluder.firstEdge = first->second.y;
        occluder.edges = mesh.edges.size();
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
