#include "render/scene/occluder_mesh.h"

#include <algorithm>
#include <array>
#include <map>

namespace farframe::render {
namespace {

// Of the square of the primitive's diagonal.
constexpr double kSmallestTriangle = 1.0 / 2000;
constexpr double kFlatSine = 1e-5;

using Corners = std::array<vec3, 3>;

dvec3 doubleArea(const Corners& corners) {
    return glm::cross(dvec3(corners[1] - corners[0]), dvec3(corners[2] - corners[0]));
}

/// With the corners and the doubleArea of each that is worth drawing as an occluder.
template <typename Visitor>
void forEachLargeTriangle(const Primitive& primitive, Visitor visit) {
    if (primitive.topology != Topology::triangles || primitive.deforms()) return;
    const double smallest = 2 * kSmallestTriangle * std::pow(2.0 * primitive.bounds.radius(), 2);
    const std::span<const vec3> positions = primitive.positions;
    const std::span<const uint> indices = primitive.indices;
    for (size_t i = 0; i + 2 < indices.size(); i += 3) {
        const Corners corners{positions[indices[i]], positions[indices[i + 1]], positions[indices[i + 2]]};
        const dvec3 area = doubleArea(corners);
        if (glm::dot(area, area) > smallest * smallest) visit(corners, area);
    }
}

std::vector<Corners> largestTriangles(const Primitive& primitive) {
    std::vector<std::pair<double, Corners>> large;
    forEachLargeTriangle(primitive,
                         [&](const Corners& corners, dvec3 area) { large.emplace_back(-glm::length(area), corners); });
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

vec3 occluderArea(const Primitive& primitive) {
    dvec3 sum(0);
    size_t count = 0;
    forEachLargeTriangle(primitive, [&](const Corners& /*corners*/, dvec3 area) {
        sum += glm::abs(area) / 2.0;
        ++count;
    });
    return sum * (double{kMaxOccluderTriangles} / static_cast<double>(std::max(count, kMaxOccluderTriangles)));
}

}  // namespace farframe::render
