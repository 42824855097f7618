#include "render/scene/import/simplifier.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "render/scene/import/vertices.h"

namespace farframe::render::gltf {
namespace {

constexpr uint kNoVertex = ~0U;
constexpr float kLargestRelativeError = 0.1F;  // of the primitive's extent, in one step
// A surface with less border than this may be a tile of a larger one, which must not crack. With more it is a
// patchwork, and could hardly be simplified with its borders in place.
constexpr double kMostKeptBorderEdgesPerTriangle = 0.3;
constexpr uint kMostVerticesTried = 16;

/// The primitive's indices, with one vertex standing for all that have the same place and UVs.
std::vector<uint> weldedAcrossCreases(const Primitive& primitive) {
    // Vertices that coincide at rest may part when they move.
    if (primitive.deforms()) return weldedIndices(primitive);
    std::vector<meshopt_Stream> streams{{primitive.positions.data(), sizeof(vec3), sizeof(vec3)}};
    for (const Array<vec2>* uvs : {&primitive.uv0, &primitive.uv1}) {
        if (!uvs->empty()) streams.push_back({uvs->data(), sizeof(vec2), sizeof(vec2)});
    }
    std::vector<uint> welded(primitive.indices.size());
    meshopt_generateShadowIndexBufferMulti(welded.data(), primitive.indices.data(), welded.size(),
                                           primitive.positions.size(), streams.data(), streams.size());
    return welded;
}

/// The edges that no triangle runs along the other way. meshoptimizer's adjacency takes eight times as long.
size_t countBorderEdges(const std::vector<uint>& indices, const std::vector<vec3>& positions) {
    std::vector<uint> placeOf(positions.size());
    const size_t places = meshopt_generateVertexRemap(placeOf.data(), nullptr, positions.size(), positions.data(),
                                                      positions.size(), sizeof(vec3));
    const auto forEachEdge = [&](auto visit) {
        for (size_t i = 0; i < indices.size(); i += 3) {
            const uint a = placeOf[indices[i]], b = placeOf[indices[i + 1]], c = placeOf[indices[i + 2]];
            visit(a, b), visit(b, c), visit(c, a);
        }
    };
    // The edges that leave a place end at `ends`, from its `firstEdge` up to the next one's.
    std::vector<uint> firstEdge(places + 1), ends(indices.size());
    forEachEdge([&](uint from, uint /*to*/) { ++firstEdge[from]; });
    std::partial_sum(firstEdge.begin(), firstEdge.end(), firstEdge.begin());
    forEachEdge([&](uint from, uint to) { ends[--firstEdge[from]] = to; });

    size_t count = 0;
    forEachEdge([&](uint from, uint to) {
        count += std::count(ends.begin() + firstEdge[to], ends.begin() + firstEdge[to + 1], from) == 0 ? 1 : 0;
    });
    return count;
}

}  // namespace

Simplifier::Simplifier(const Primitive& primitive)
    : primitive_(primitive),
      nextVertex_(primitive.positions.size(), kNoVertex),
      indices_(weldedAcrossCreases(primitive)) {
    // Points are numbered anew, because meshoptimizer takes even an unused vertex at the same place for a seam.
    std::vector<uint> pointOf(primitive.positions.size(), kNoVertex);
    for (size_t corner = 0; corner < indices_.size(); ++corner) {
        const uint leader = indices_[corner], vertex = primitive.indices[corner];
        if (pointOf[leader] == kNoVertex) {
            pointOf[leader] = points_.size();
            points_.push_back(primitive.positions[leader]);
            firstVertex_.push_back(leader);
        }
        const uint point = indices_[corner] = pointOf[leader];
        if (std::exchange(pointOf[vertex], point) == kNoVertex)
            nextVertex_[vertex] = std::exchange(firstVertex_[point], vertex);
    }
    keepsBorder_ = countBorderEdges(indices_, points_) <= kMostKeptBorderEdgesPerTriangle * triangleCount();
}

float Simplifier::reduceTo(size_t triangles) {
    float relativeError = 0;
    indices_.resize(meshopt_simplify(indices_.data(), indices_.data(), indices_.size(), &points_[0].x, points_.size(),
                                     sizeof(vec3), 3 * triangles, kLargestRelativeError,
                                     keepsBorder_ ? meshopt_SimplifyLockBorder : 0, &relativeError));
    return relativeError * meshopt_simplifyScale(&points_[0].x, points_.size(), sizeof(vec3));
}

std::vector<uint> Simplifier::indices() const {
    std::vector<uint> vertices(indices_.size());
    for (size_t first = 0; first < vertices.size(); first += 3) {
        const vec3 origin = points_[indices_[first]];
        const vec3 facing = glm::cross(points_[indices_[first + 1]] - origin, points_[indices_[first + 2]] - origin);
        for (size_t corner = first; corner < first + 3; ++corner)
            vertices[corner] = vertexFacing(indices_[corner], facing);
    }
    return vertices;
}

uint Simplifier::vertexFacing(uint point, vec3 direction) const {
    const Array<vec3>& normals = primitive_.normals;
    uint best = firstVertex_[point];
    if (normals.empty()) return best;
    uint vertex = nextVertex_[best];
    for (uint tried = 1; vertex != kNoVertex && tried < kMostVerticesTried; vertex = nextVertex_[vertex], ++tried) {
        if (glm::dot(normals[vertex] - normals[best], direction) > 0) best = vertex;
    }
    return best;
}

}  // namespace farframe::render::gltf
