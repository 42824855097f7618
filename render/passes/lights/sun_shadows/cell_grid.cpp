#include "render/passes/lights/sun_shadows/cell_grid.h"

#include <algorithm>

namespace farframe::render {
namespace {

/// How many nodes of a hierarchy are looked at. This, and not the number of casters, bounds the work.
constexpr size_t kCasterNodeBudget = 63;
/// A long, slanted volume fills little of its box, so it is cut into as many as this.
constexpr double kMaxVolumePieces = 4;

/// A box stretched away from the light until it has left the receivers.
class StretchedBox {
public:
    StretchedBox(const WorldBounds& box, const dvec3& toLight, const WorldBounds& receivers)
        : box_(box), receivers_(receivers) {
        double length = std::numeric_limits<double>::infinity();
        for (int axis = 0; axis < 3; ++axis) {
            if (toLight[axis] > 0) length = std::min(length, (box.max[axis] - receivers.min[axis]) / toLight[axis]);
            if (toLight[axis] < 0) length = std::min(length, (box.min[axis] - receivers.max[axis]) / toLight[axis]);
        }
        stretch_ = -toLight * std::max(length, 0.0);
    }

    uint pieces() const {
        return static_cast<uint>(glm::clamp(std::ceil(glm::length(stretch_) / box_.radius()), 1.0, kMaxVolumePieces));
    }

    /// The receivers' part of one of `count` equal pieces.
    WorldBounds piece(uint index, uint count) const {
        const dvec3 from = stretch_ * (static_cast<double>(index) / count);
        const dvec3 to = stretch_ * (static_cast<double>(index + 1) / count);
        return intersection({box_.min + glm::min(from, to), box_.max + glm::max(from, to)}, receivers_);
    }

private:
    WorldBounds box_;
    WorldBounds receivers_;
    dvec3 stretch_;
};

}  // namespace

template <typename Visit>
void ShadowCellGrid::forEachPart(const ViewRegion& region, Visit visit) const {
    if (region.empty()) return;
    // Jitter moves the picture by up to half a pixel.
    const uvec2 begin(glm::clamp(glm::floor(dvec2(region.min) - 0.5), dvec2(0), dvec2(size_ - 1U)));
    const uvec2 end(glm::clamp(glm::ceil(dvec2(region.max) + 0.5), dvec2(1), dvec2(size_)));
    const auto edge = [&](uvec2 cell) { return (cell * size_ + kShadowCellsAcross - 1U) / kShadowCellsAcross; };
    const uvec2 first = begin * kShadowCellsAcross / size_;
    const uvec2 last = (end - 1U) * kShadowCellsAcross / size_;
    for (uint y = first.y; y <= last.y; ++y) {
        for (uint x = first.x; x <= last.x; ++x) {
            visit(y * kShadowCellsAcross + x, ViewRegion{dvec3(glm::max(begin, edge({x, y})), region.min.z),
                                                         dvec3(glm::min(end, edge({x + 1, y + 1})), region.max.z)});
        }
    }
}

void ShadowCellGrid::add(const ViewRegion& region) {
    forEachPart(region, [&](uint cell, const ViewRegion& part) { cells_[cell].add(part); });
}

bool ShadowCellGrid::covers(const ViewRegion& region) const {
    bool covered = true;
    forEachPart(region, [&](uint cell, const ViewRegion& part) { covered = covered && encloses(cells_[cell], part); });
    return covered;
}

ShadowCellGrid ShadowCellGrid::within(const ViewRegion& region) const {
    ShadowCellGrid cut(size_);
    forEachPart(region,
                [&](uint cell, const ViewRegion& part) { cut.cells_[cell] = intersection(cells_[cell], part); });
    return cut;
}

uint ShadowCellGrid::drawnCells() const {
    return kShadowCells - std::ranges::count_if(cells_, &ViewRegion::empty);
}

void addShadowVolumes(ShadowCellGrid& grid, const ViewSlice& slice, const CasterLayer& layer, dvec3 toLight,
                      double spread) {
    for (const auto& tree : layer.trees) {
        // Breadth first, so that what the budget leaves unopened is of even size.
        std::vector<size_t> queue{0};
        for (size_t next = 0; next < queue.size(); ++next) {
            const Bounds& box = tree->nodes[queue[next]];
            const StretchedBox volume(grown({box.min, box.max}, dvec3(spread)), toLight, layer.receivers);
            if (grid.covers(slice.project(volume.piece(0, 1)))) continue;

            const size_t child = 2 * queue[next] + 1;
            if (child < tree->nodes.size() && !tree->nodes[child].empty() && queue.size() < kCasterNodeBudget) {
                queue.insert(queue.end(), {child, child + 1});
                continue;
            }
            const uint pieces = volume.pieces();
            for (uint piece = 0; piece < pieces; ++piece) grid.add(slice.project(volume.piece(piece, pieces)));
        }
    }
}

}  // namespace farframe::render
