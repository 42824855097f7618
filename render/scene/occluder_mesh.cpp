#include "render/scene/occluder_mesh.h"

#include <algorithm>
#include <array>
#include <map>

namespace farframe::render {
namespace {

constexpr size_t kMaxOccluderTriangles = 128;
// Of the square of the primitive's diagonal.
constexpr double kSmallestTriangle = 1.0 / 2000;
constexpr double kFlatSine = 1e-5;

using Corners = std::array<vec3, 3>;

dvec3 doubleArea(const Corners& corners) {
    return glm::cross(dvec3(corners[1] - corners[0]), dvec3(corners[2] - corners[0]));
}

std::vector<Corners> largestTriangles(const Primitive& primitive) {
    const double smallest = kSmallestTriangle * std::pow(2.0 * primitive.bounds.radius(), 2);
    std::vector<std::pair<double, Corners>> large;
    for (size_t i = 0; i + 2 < primitive.indices.size(); i += 3) {
        const Corners corners{primitive.positions[primitive.indices[i]], primitive.positions[primitive.indices[i + 1]],
                              primitive.positions[primitive.indices[i + 2]]};
        const double area = glm::length(doubleArea(corners)) / 2;
        if (area > smallest) large.emplace_back(-area, corners);
    }
    std::ranges::stable_sort(large, {}, &std::pair<double, Corners>::first);
    std::vector<Corners> triangles(std::min(large.size(), kMaxOccluderTriangles));
    for (size_t i = 0; i < triangles.size(); ++i) triangles[i] = large[i].second;
    return triangles;
}

EdgeShape shapeOf(const OccluderMesh::Edge& edge) {
    const dvec3 left = glm::normalize(doubleArea({edge.from, edge.to, edge.left}));
    const dvec3 right = glm::normalize(doubleArea({edge.to, edge.from, edge.right}));
    const double sine = glm::dot(glm::cross(left, right), glm::normalize(dvec3(edge.to - edge.from)));
    if (std::abs(sine) < kFlatSine) return EdgeShape::flat;
    return sine > 0 ? EdgeShape::ridge : EdgeShape::valley;
}

}  // namespace

OccluderMesh makeOccluderMesh(const Primitive& primitive) {
    OccluderMesh mesh;
    if (primitive.topology != Topology::triangles || primitive.deforms()) return mesh;

    // Edges meet by position, since vertices are split wherever normals or UVs differ.
    using Key = std::array<float, 6>;
    const auto keyOf = [](vec3 from, vec3 to) { return Key{from.x, from.y, from.z, to.x, to.y, to.z}; };
    std::multimap<Key, size_t> unmatched;
    for (const Corners& corners : largestTriangles(primitive)) {
        mesh.corners.insert(mesh.corners.end(), corners.begin(), corners.end());
        for (size_t i = 0; i < 3; ++i) {
            const vec3 from = corners[i];
            const vec3 to = corners[(i + 1) % 3];
            const vec3 third = corners[(i + 2) % 3];
            if (const auto twin = unmatched.extract(keyOf(to, from))) {
                OccluderMesh::Edge& edge = mesh.edges[twin.mapped()];
                edge.right = third;
                edge.shape = shapeOf(edge);
            } else {
                unmatched.emplace(keyOf(from, to), mesh.edges.size());
                mesh.edges.push_back({from, to, third, third, EdgeShape::border});
            }
        }
    }
    return mesh;
}

}  // namespace farframe::render
