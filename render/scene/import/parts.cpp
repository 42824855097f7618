#include "render/scene/import/parts.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

#include "render/scene/import/blocks.h"

namespace farframe::render::gltf {
namespace {

constexpr size_t kFewestTrianglesToSplit = 4096;
constexpr size_t kPartTriangles = 1024;
constexpr size_t kMostFullParts = 256;  // larger meshes get larger parts
constexpr uint kSplitBins = 16;

/// Triangles that stay together: a connected piece, or one triangle of a piece that is too large for a part.
struct Piece {
    Bounds bounds;
    uint firstTriangle = 0;  // the rest follow through `nextTriangle`
    uint triangles = 0;

    /// What pieces are told apart by. Size is among it so that a wall does not share its part with a door handle.
    float key(int axis) const { return axis < 3 ? bounds.center()[axis] : bounds.radius(); }
};

struct Pieces {
    std::vector<Piece> all;
    std::vector<uint> nextTriangle;
};

/// For each triangle, a number that it shares with all that it hangs together with.
std::vector<uint> connectedSets(const Primitive& primitive) {
    std::vector<uint> points(primitive.indices.size());
    meshopt_generateShadowIndexBuffer(points.data(), primitive.indices.data(), points.size(),
                                      primitive.positions.data(), primitive.positions.size(), sizeof(vec3),
                                      sizeof(vec3));
    std::vector<uint> parents(primitive.positions.size());
    std::iota(parents.begin(), parents.end(), 0);
    const auto rootOf = [&](uint point) {
        while (parents[point] != point) point = parents[point] = parents[parents[point]];
        return point;
    };
    for (size_t i = 0; i < points.size(); ++i) parents[rootOf(points[i])] = rootOf(points[i - i % 3]);
    std::vector<uint> sets(points.size() / 3);
    for (size_t triangle = 0; triangle < sets.size(); ++triangle) sets[triangle] = rootOf(points[3 * triangle]);
    return sets;
}

Pieces findPieces(const Primitive& primitive, size_t largest) {
    const std::vector<uint> sets = connectedSets(primitive);
    std::vector<uint> sizes(primitive.positions.size());
    for (const uint set : sets) ++sizes[set];

    Pieces pieces{.nextTriangle = std::vector<uint>(sets.size())};
    std::vector<std::optional<uint>> pieceOfSet(sizes.size());
    for (uint triangle = 0; triangle < sets.size(); ++triangle) {
        std::optional<uint>& index = pieceOfSet[sets[triangle]];
        if (!index || sizes[sets[triangle]] > largest) {
            index = pieces.all.size();
            pieces.all.emplace_back();
        }
        Piece& piece = pieces.all[*index];
        pieces.nextTriangle[triangle] = std::exchange(piece.firstTriangle, triangle);
        ++piece.triangles;
        for (uint corner = 0; corner < 3; ++corner)
            piece.bounds.add(primitive.positions[primitive.indices[3 * triangle + corner]]);
    }
    return pieces;
}

Piece joined(Piece a, const Piece& b) {
    a.bounds.add(b.bounds);
    a.triangles += b.triangles;
    return a;
}

/// How many triangles are drawn, in proportion: the surface area heuristic (MacDonald and Booth 1990).
double drawingCost(const Piece& group) {
    const dvec3 size = group.bounds.size();
    return group.triangles * (size.x * size.y + size.y * size.z + size.z * size.x);
}

/// Reorders `pieces` into the two groups that cost least, and gives the first one's length.
size_t divideCheaply(std::span<Piece> pieces) {
    const auto binOf = [](const Piece& piece, int axis, vec2 range) {
        const double share = (double{piece.key(axis)} - range.x) / (double{range.y} - range.x);
        return std::min(static_cast<uint>(share * kSplitBins), kSplitBins - 1);
    };
    struct {
        double cost = INFINITY;
        int axis = 0;
        vec2 range{0};
        uint bin = 0;
    } best;
    for (int axis = 0; axis < 4; ++axis) {
        const auto [low, high] = std::ranges::minmax(pieces, {}, [&](const Piece& piece) { return piece.key(axis); });
        const vec2 range(low.key(axis), high.key(axis));
        if (!(range.x < range.y)) continue;
        std::array<Piece, kSplitBins> bins{};
        for (const Piece& piece : pieces) {
            Piece& bin = bins[binOf(piece, axis, range)];
            bin = joined(bin, piece);
        }
        for (uint bin = 1; bin < kSplitBins; ++bin) {
            const double cost = drawingCost(std::accumulate(bins.begin(), bins.begin() + bin, Piece{}, joined)) +
                                drawingCost(std::accumulate(bins.begin() + bin, bins.end(), Piece{}, joined));
            if (cost < best.cost) best = {cost, axis, range, bin};
        }
    }
    if (best.bin == 0) return pieces.size() / 2;
    const auto isBelow = [&](const Piece& piece) { return binOf(piece, best.axis, best.range) < best.bin; };
    return std::partition(pieces.begin(), pieces.end(), isBelow) - pieces.begin();
}

void groupPieces(std::span<Piece> pieces, size_t largest, uint depth, std::vector<std::span<Piece>>& groups) {
    // Lopsided cuts could go on for long, so depth is bounded to keep the time linear.
    constexpr uint kDeepest = 24;
    if (depth == kDeepest || std::accumulate(pieces.begin(), pieces.end(), Piece{}, joined).triangles <= largest) {
        groups.push_back(pieces);
        return;
    }
    const size_t first = divideCheaply(pieces);
    groupPieces(pieces.first(first), largest, depth + 1, groups);
    groupPieces(pieces.subspan(first), largest, depth + 1, groups);
}

/// In the order that they had.
std::vector<uint> trianglesOf(std::span<const Piece> group, const std::vector<uint>& nextTriangle) {
    std::vector<uint> triangles;
    for (const Piece& piece : group) {
        for (uint i = 0, triangle = piece.firstTriangle; i < piece.triangles; ++i, triangle = nextTriangle[triangle])
            triangles.push_back(triangle);
    }
    std::ranges::sort(triangles);
    return triangles;
}

}  // namespace

std::vector<Primitive> splitIntoParts(Primitive primitive) {
    std::vector<Primitive> parts;
    const size_t triangles = primitive.indices.size() / 3;
    if (primitive.topology != Topology::triangles || triangles < kFewestTrianglesToSplit || primitive.deforms()) {
        parts.push_back(std::move(primitive));
        return parts;
    }
    const size_t partTriangles = std::max(kPartTriangles, triangles / kMostFullParts);
    Pieces pieces = findPieces(primitive, partTriangles);
    std::vector<std::span<Piece>> groups;
    groupPieces(pieces.all, partTriangles, 0, groups);
    PartCutter cutter(primitive);
    for (const std::span<Piece> group : groups) parts.push_back(cutter.cut(trianglesOf(group, pieces.nextTriangle)));
    return parts;
}

}  // namespace farframe::render::gltf
