#include "render/scene/import/tangents.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "render/scene/import/vertices.h"

namespace farframe::render::gltf {
namespace {

// The sums run in double precision, where no product of a file's numbers overflows or vanishes.

dvec3 directionOr(const dvec3& vector, const dvec3& fallback) {
    const double length = glm::length(vector);
    return length > 0 ? vector / length : fallback;
}

dvec3 directionInPlane(const dvec3& vector, const dvec3& normal) {
    const dvec3 projected = vector - normal * glm::dot(normal, vector);
    return glm::length(projected) > 1e-6 * glm::length(vector) ? glm::normalize(projected) : dvec3(0);
}

dvec3 anyPerpendicular(const dvec3& normal) {
    return directionInPlane(std::abs(normal.x) < 0.9 ? dvec3(1, 0, 0) : dvec3(0, 1, 0), normal);
}

/// A triangle's two edges from one of its corners, in some attribute.
template <int N>
auto edgesFrom(size_t corner, std::span<const uint> indices, const Array<glm::vec<N, float>>& values) {
    using Value = glm::vec<N, double>;
    const size_t first = corner - corner % 3;
    const Value origin(values[indices[corner]]);
    return std::pair(Value(values[indices[first + (corner + 1) % 3]]) - origin,
                     Value(values[indices[first + (corner + 2) % 3]]) - origin);
}

std::vector<vec3> areaWeightedNormals(const Primitive& primitive, const Array<vec3>& positions) {
    std::vector<dvec3> sums(positions.size(), dvec3(0));
    for (size_t corner = 0; primitive.topology == Topology::triangles && corner < primitive.indices.size(); ++corner) {
        const auto [a, b] = edgesFrom(corner, primitive.indices, positions);
        sums[primitive.indices[corner]] += glm::cross(a, b);
    }
    std::vector<vec3> normals(sums.size());
    for (size_t i = 0; i < sums.size(); ++i) normals[i] = directionOr(sums[i], {0, 1, 0});
    return normals;
}

Array<vec3> displaced(Array<vec3> values, const Array<vec3>& displacements) {
    for (size_t i = 0; i < displacements.size(); ++i) values[i] += displacements[i];
    return values;
}

/// The bitangent's sign at a corner, or 0 where the UVs or the triangle have no area. glTF's v runs
/// down the image while a normal map's Y points up it, so the bitangent is along -v.
int handednessAt(size_t corner, const Primitive& primitive, const Array<vec2>& uvs) {
    const auto [a, b] = edgesFrom(corner, primitive.indices, primitive.positions);
    const auto [s, t] = edgesFrom(corner, primitive.indices, uvs);
    const double facing = glm::dot(glm::cross(a, b), dvec3(primitive.normals[primitive.indices[corner]]));
    return static_cast<int>(glm::sign(t.x * s.y - s.x * t.y) * glm::sign(facing));
}

/// Gives each vertex one handedness, which it returns, by copying those that have two.
std::vector<int> splitMirroredVertices(Primitive& primitive, const Array<vec2>& uvs) {
    std::vector<int> signs(primitive.positions.size(), 0);
    std::vector<uint> sources(signs.size()), twins(signs.size(), 0), indices = primitive.indices.vector();
    std::iota(sources.begin(), sources.end(), 0U);
    for (size_t corner = 0; corner < indices.size(); ++corner) {
        const uint vertex = indices[corner];
        const int sign = handednessAt(corner, primitive, uvs);
        if (signs[vertex] == 0) signs[vertex] = sign;
        if (sign == 0 || sign == signs[vertex]) continue;
        if (twins[vertex] == 0) {
            twins[vertex] = sources.size();
            sources.push_back(vertex);
            signs.push_back(sign);
        }
        indices[corner] = twins[vertex];
    }
    primitive.indices = std::move(indices);
    selectVertices(primitive, sources);
    return signs;
}

std::vector<vec3> tangentDirections(std::span<const uint> indices, const Array<vec3>& positions,
                                    const Array<vec3>& normals, const Array<vec2>& uvs) {
    const auto normalAt = [&](size_t vertex) { return directionOr(normals[vertex], {0, 1, 0}); };
    std::vector<dvec3> sums(positions.size(), dvec3(0));
    for (size_t corner = 0; corner < indices.size(); ++corner) {
        const dvec3 normal = normalAt(indices[corner]);
        const auto [a, b] = edgesFrom(corner, indices, positions);
        const auto [s, t] = edgesFrom(corner, indices, uvs);
        const dvec3 alongU = (a * t.y - b * s.y) * glm::sign(s.x * t.y - t.x * s.y);
        const double cosine = glm::dot(directionInPlane(a, normal), directionInPlane(b, normal));
        sums[indices[corner]] += directionInPlane(alongU, normal) * std::acos(std::clamp(cosine, -1.0, 1.0));
    }
    std::vector<vec3> tangents(sums.size());
    for (size_t i = 0; i < sums.size(); ++i) {
        const dvec3 tangent = directionInPlane(sums[i], normalAt(i));
        tangents[i] = tangent == dvec3(0) ? anyPerpendicular(normalAt(i)) : tangent;
    }
    return tangents;
}

}  // namespace

void normalizeTangentFrames(Primitive& primitive) {
    std::vector<vec3> ofFaces;
    for (size_t i = 0; i < primitive.normals.size(); ++i) {
        vec3& normal = primitive.normals[i];
        if (normal == vec3(0) && ofFaces.empty()) ofFaces = areaWeightedNormals(primitive, primitive.positions);
        normal = normal == vec3(0) ? ofFaces[i] : vec3(glm::normalize(dvec3(normal)));
    }
    if (std::ranges::any_of(primitive.tangents, [](const vec4& tangent) { return vec3(tangent) == vec3(0); })) {
        primitive.tangents = {};
        for (MorphTarget& target : primitive.morphTargets) target.tangents = {};
    }
    for (vec4& tangent : primitive.tangents) tangent = vec4(glm::normalize(dvec3(tangent)), tangent.w < 0 ? -1 : 1);
}

void addFlatNormals(Primitive& primitive) {
    selectVertices(primitive, primitive.indices);
    std::iota(primitive.indices.begin(), primitive.indices.end(), 0U);
    primitive.normals = areaWeightedNormals(primitive, primitive.positions);
    for (MorphTarget& target : primitive.morphTargets) {
        if (target.positions.empty()) continue;
        target.normals = areaWeightedNormals(primitive, displaced(primitive.positions, target.positions));
        for (size_t i = 0; i < target.normals.size(); ++i) target.normals[i] -= primitive.normals[i];
    }
}

void addTangents(Primitive& primitive, uint uvSet) {
    const Array<vec2>& uvs = uvSet == 0 ? primitive.uv0 : primitive.uv1;
    if (uvs.empty() || primitive.topology != Topology::triangles) {
        for (const vec3& normal : primitive.normals) primitive.tangents.emplace_back(anyPerpendicular(normal), 1);
        return;
    }
    primitive.indices = weldedIndices(primitive);
    const std::vector<int> signs = splitMirroredVertices(primitive, uvs);
    const std::vector<vec3> base = tangentDirections(primitive.indices, primitive.positions, primitive.normals, uvs);
    for (size_t i = 0; i < base.size(); ++i) primitive.tangents.emplace_back(base[i], signs[i] < 0 ? -1 : 1);

    for (MorphTarget& target : primitive.morphTargets) {
        if (target.positions.empty() && target.normals.empty()) continue;
        target.tangents = tangentDirections(primitive.indices, displaced(primitive.positions, target.positions),
                                            displaced(primitive.normals, target.normals), uvs);
        for (size_t i = 0; i < base.size(); ++i) target.tangents[i] -= base[i];
    }
}

}  // namespace farframe::render::gltf
