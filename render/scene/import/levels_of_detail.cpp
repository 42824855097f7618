#include "render/scene/import/levels_of_detail.h"

#include <meshoptimizer.h>

#include <algorithm>

#include "render/scene/import/vertices.h"

namespace farframe::render::gltf {
namespace {

constexpr size_t kFewestIndicesToSimplify = 3 * 128;
constexpr size_t kMostCoarserLevels = 7;
constexpr float kLargestRelativeError = 0.1F;  // of the primitive's extent, in one step
constexpr double kLargestKeptShare = 0.8;      // a level that saves less is not worth its memory

float meanEdgeLength(const std::vector<uint>& indices, const std::vector<vec3>& positions) {
    double sum = 0;
    for (size_t i = 0; i < indices.size(); ++i)
        sum += glm::distance(positions[indices[i]], positions[indices[i % 3 == 2 ? i - 2 : i + 1]]);
    return static_cast<float>(sum / indices.size());
}

/// The simplifier's time grows with the square of the number of triangles that meet at a point.
bool hasCrowdedPoints(const Primitive& primitive) {
    std::vector<uint> points(primitive.positions.size());
    std::vector<uint> valences(meshopt_generateVertexRemap(points.data(), nullptr, points.size(),
                                                           primitive.positions.data(), points.size(), sizeof(vec3)));
    uint64_t work = 0;
    for (const uint vertex : primitive.indices) work += ++valences[points[vertex]];
    constexpr uint64_t kMostWorkPerCorner = 200;
    return work > kMostWorkPerCorner * primitive.indices.size();
}

/// Whether vertices matter in ways that the simplifier, which sees only the rest pose's shape, cannot weigh.
bool hasDetailBeyondShape(const Primitive& primitive) {
    return !primitive.jointSets.empty() || !primitive.morphTargets.empty() ||
           std::ranges::adjacent_find(primitive.colors, std::not_equal_to()) != primitive.colors.end();
}

}  // namespace

void addCoarserLevels(Primitive& primitive) {
    if (primitive.indices.size() < kFewestIndicesToSimplify || hasCrowdedPoints(primitive)) return;
    const auto* positions = reinterpret_cast<const float*>(primitive.positions.data());
    const size_t vertexCount = primitive.positions.size();
    const float extent = meshopt_simplifyScale(positions, vertexCount, sizeof(vec3));
    if (extent < 1e-18F) return;  // the simplifier divides by it
    const bool detailBeyondShape = hasDetailBeyondShape(primitive);

    // Each level is made from the one before, which keeps the work linear; their errors add up.
    LevelOfDetail level{weldedIndices(primitive), 0};
    while (level.indices.size() >= kFewestIndicesToSimplify && primitive.coarserLevels.size() < kMostCoarserLevels) {
        const size_t count = level.indices.size();
        float relativeError = 0;
        level.indices.resize(meshopt_simplify(level.indices.data(), level.indices.data(), count, positions, vertexCount,
                                              sizeof(vec3), count / 6 * 3, kLargestRelativeError,
                                              meshopt_SimplifyLockBorder, &relativeError));
        if (level.indices.empty() || level.indices.size() > kLargestKeptShare * count) break;
        level.error += relativeError * extent;
        if (detailBeyondShape)
            level.error = std::max(level.error, meanEdgeLength(level.indices, primitive.positions) / 2);
        primitive.coarserLevels.push_back(level);
    }
}

void optimizeTriangleOrder(Primitive& primitive) {
    const auto optimize = [&](std::vector<uint>& indices) {
        // This variant is several times quicker than the default, and stays linear around a vertex of high valence.
        constexpr uint kCacheSize = 16;
        meshopt_optimizeVertexCacheFifo(indices.data(), indices.data(), indices.size(), primitive.positions.size(),
                                        kCacheSize);
    };
    optimize(primitive.indices);
    for (LevelOfDetail& level : primitive.coarserLevels) optimize(level.indices);
}

}  // namespace farframe::render::gltf
