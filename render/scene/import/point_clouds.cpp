#include "render/scene/import/point_clouds.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "render/scene/import/vertices.h"

namespace farframe::render::gltf {
namespace {

constexpr int kOctreeDepth = 16;
constexpr uint kIndexBits = 16;
static_assert(3 * kOctreeDepth + kIndexBits <= 64 && kMostPointsInBlock <= 1U << kIndexBits);

// The side of a square that closes the gaps: over a cell that has one point near its middle, and over the distance
// to the eighth neighbour. The latter leaves a thousandth open between points that lie at random.
constexpr float kSizePerCell = 1.5F;
constexpr float kSizePerNeighbourhood = 1.4F;
// How many times the points of a volume cover a line of sight through it.
constexpr double kVolumeCoverage = 3;

/// Leaves two zeros between each bit and the next.
uint64_t spreadBits(uint64_t bits) {
    bits = (bits | bits << 16) & 0x0000'FF00'00FF;
    bits = (bits | bits << 8) & 0x00F0'0F00'F00F;
    bits = (bits | bits << 4) & 0x0C30'C30C'30C3;
    return (bits | bits << 2) & 0x2492'4924'9249;
}

/// A block's points along the Z-order curve (Morton 1966), where those of each cell of an octree are neighbours.
class PointOctree {
public:
    /// Puts the block's vertices in that order.
    PointOctree(Primitive& block, float side) : origin_(block.bounds.min), side_(side) {
        constexpr uint kCells = 1U << kOctreeDepth;
        for (const uint vertex : block.indices) {
            const uvec3 cell = glm::min(uvec3((block.positions[vertex] - origin_) / side * float{kCells}), kCells - 1);
            const uint64_t code = spreadBits(cell.x) | spreadBits(cell.y) << 1 | spreadBits(cell.z) << 2;
            codes_.push_back(code << kIndexBits | vertex);
        }
        std::ranges::sort(codes_);
        std::vector<uint> order;
        order.reserve(codes_.size());
        for (uint64_t& code : codes_) {
            order.push_back(code % (1U << kIndexBits));
            code >>= kIndexBits;
        }
        selectVertices(block, order);
        std::iota(block.indices.begin(), block.indices.end(), 0U);
        positions_ = block.positions.span();

        occupied_[0] = 1;
        for (size_t i = 1; i < codes_.size(); ++i) {
            const auto differing = static_cast<int>(std::bit_width(codes_[i - 1] ^ codes_[i]));
            if (differing > 0) ++occupied_[kOctreeDepth - (differing - 1) / 3];
        }
        std::partial_sum(occupied_.begin(), occupied_.end(), occupied_.begin());
    }

    size_t occupiedCells(int depth) const { return occupied_[depth]; }
    float cellSize(int depth) const { return std::ldexp(side_, -depth); }

    /// Halving the cells gives four times as many on a surface, and eight times in a volume. A rough surface is a
    /// volume from close by, and many surfaces are one from afar, so both scales have to agree.
    bool fillsVolume() const {
        int fine = 3;
        while (fine < kOctreeDepth && 2 * occupied_[fine + 1] <= codes_.size()) ++fine;
        return occupied_[3] > 6 * occupied_[2] && occupied_[fine] > 6 * occupied_[fine - 1];
    }

    /// From each occupied cell, the point nearest to its middle.
    std::vector<uint> onePerCell(int depth) const {
        const int shift = 3 * (kOctreeDepth - depth);
        const float size = cellSize(depth);
        std::vector<uint> chosen;
        float nearest = 0;
        for (uint i = 0; i < codes_.size(); ++i) {
            const vec3 offset = glm::fract((positions_[i] - origin_) / size) - 0.5F;
            const float distance = glm::dot(offset, offset);
            if (i == 0 || codes_[i] >> shift != codes_[i - 1] >> shift) {
                chosen.push_back(i);
            } else if (distance >= nearest) {
                continue;
            }
            chosen.back() = i;
            nearest = distance;
        }
        return chosen;
    }

    /// How far the eighth neighbour is, for the sparser among a few points. The search goes along the curve only.
    float neighbourhoodRadius() const {
        constexpr size_t kSamples = 64, kReach = 96, kNeighbours = 8;
        std::vector<float> radii, distances;
        for (size_t sample = 0; sample < kSamples; ++sample) {
            const size_t own = (2 * sample + 1) * positions_.size() / (2 * kSamples);
            distances.clear();
            for (size_t i = own - std::min(own, kReach); i < std::min(own + kReach, positions_.size()); ++i) {
                if (positions_[i] != positions_[own])
                    distances.push_back(glm::distance(positions_[i], positions_[own]));
            }
            if (distances.size() < kNeighbours) continue;
            std::ranges::nth_element(distances, distances.begin() + kNeighbours - 1);
            radii.push_back(distances[kNeighbours - 1]);
        }
        std::ranges::sort(radii);
        return radii.empty() ? 0 : radii[radii.size() * 3 / 4];
    }

private:
    vec3 origin_;
    float side_;
    std::span<const vec3> positions_;
    std::vector<uint64_t> codes_;
    std::array<size_t, kOctreeDepth + 1> occupied_{};  // by depth
};

}  // namespace

void addPointLevels(Primitive& block, float cloudSize) {
    const vec3 extent = block.bounds.size();
    const float side = std::max({extent.x, extent.y, extent.z});
    if (side < 1e-18F) return;  // all in one place
    const PointOctree octree(block, side);

    // In a volume, what lies behind a gap closes it.
    const bool isVolume = octree.fillsVolume();
    const double coveredArea = kVolumeCoverage * extent.x * extent.y * extent.z / cloudSize;
    const auto sizeFor = [&](size_t points, float onSurface) {
        return isVolume ? static_cast<float>(std::sqrt(coveredArea / static_cast<double>(points))) : onSurface;
    };

    size_t points = block.indices.size();
    float size = block.pointSize = sizeFor(points, kSizePerNeighbourhood * octree.neighbourhoodRadius());
    for (int depth = kOctreeDepth; depth >= 0 && block.coarserLevels.size() < kMostCoarserLevels; --depth) {
        if (2 * octree.occupiedCells(depth) > points) continue;
        points = octree.occupiedCells(depth);
        size = std::max(size, sizeFor(points, kSizePerCell * octree.cellSize(depth)));
        block.coarserLevels.push_back({octree.onePerCell(depth), size});
    }
}

}  // namespace farframe::render::gltf
