#include "render/scene/import/levels_of_detail.h"

#include <meshoptimizer.h>

#include <algorithm>

#include "render/scene/import/simplifier.h"

namespace farframe::render::gltf {
namespace {

constexpr size_t kFewestTrianglesToSimplify = 48;
constexpr double kLargestKeptShare = 0.8;  // a level that saves less is not worth its memory

float meanEdgeLength(std::span<const uint> indices, std::span<const vec3> positions) {
    double sum = 0;
    for (size_t i = 0; i < indices.size(); ++i)
        sum += glm::distance(positions[indices[i]], positions[indices[i % 3 == 2 ? i - 2 : i + 1]]);
    return static_cast<float>(sum / indices.size());
}

float meanShortestEdge(std::span<const uint> indices, std::span<const vec3> positions) {
    double sum = 0;
    for (size_t i = 0; i < indices.size(); i += 3) {
        const vec3 a = positions[indices[i]], b = positions[indices[i + 1]], c = positions[indices[i + 2]];
        sum += std::min({glm::distance(a, b), glm::distance(b, c), glm::distance(c, a)});
    }
    return static_cast<float>(sum * 3 / indices.size());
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

/// From 0 where all vertices have one colour, to 1.
float colorContrast(std::span<const vec4> colors) {
    vec4 low(1), high(0);
    for (const vec4& color : colors) low = glm::min(low, color), high = glm::max(high, color);
    const vec4 range = glm::clamp(high - low, 0.0F, 1.0F);
    return std::max({range.r, range.g, range.b, range.a});
}

/// The simplifier sees only the shape at rest. What else the vertices hold is lost at about the size of the triangles.
float errorBeyondShape(const Primitive& primitive, float contrast, std::span<const uint> indices) {
    if (primitive.deforms()) return meanEdgeLength(indices, primitive.positions) / 2;
    return contrast > 0 ? contrast * meanShortestEdge(indices, primitive.positions) / 2 : 0;
}

}  // namespace

void addCoarserLevels(Primitive& primitive, FirstLevel first) {
    if (primitive.indices.size() < 3 * kFewestTrianglesToSimplify || hasCrowdedPoints(primitive)) return;
    const float extent = meshopt_simplifyScale(&primitive.positions[0].x, primitive.positions.size(), sizeof(vec3));
    if (extent < 1e-18F) return;  // the simplifier divides by it

    // Each level is made from the one before, which keeps the work linear; their errors add up.
    Simplifier simplifier(primitive);
    std::vector<LevelOfDetail>& levels = primitive.coarserLevels;
    const float contrast = colorContrast(primitive.colors);
    float error = 0;
    while (simplifier.triangleCount() >= kFewestTrianglesToSimplify && levels.size() < kMostCoarserLevels) {
        const size_t before = simplifier.triangleCount();
        error += simplifier.reduceTo(before / (levels.empty() && first == FirstLevel::quarter ? 4 : 2));
        if (simplifier.triangleCount() == 0 || simplifier.triangleCount() > kLargestKeptShare * before) break;
        std::vector<uint> indices = simplifier.indices();
        error = std::max(error, errorBeyondShape(primitive, contrast, indices));
        levels.push_back({std::move(indices), error});
    }
}

void optimizeTriangleOrder(Primitive& primitive) {
    const auto optimize = [&](Array<uint>& indices) {
        // This variant is several times quicker than the default, and stays linear around a vertex of high valence.
        constexpr uint kCacheSize = 16;
        meshopt_optimizeVertexCacheFifo(indices.data(), indices.data(), indices.size(), primitive.positions.size(),
                                        kCacheSize);
    };
    optimize(primitive.indices);
    for (LevelOfDetail& level : primitive.coarserLevels) optimize(level.indices);
}

}  // namespace farframe::render::gltf
