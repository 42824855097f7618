#pragma once

#include "render/passes/lights/sun_shadows/casters.h"
#include "render/passes/lights/sun_shadows/params.h"
#include "render/passes/lights/sun_shadows/view_slice.h"

namespace farframe::render {

/// The screen in 8x8 cells. Each holds the smallest rectangle and depth range around what was added within it.
class ShadowCellGrid {
public:
    explicit ShadowCellGrid(uvec2 viewSize) : size_(viewSize) {}

    void add(const ViewRegion& region);
    /// Whether adding `region` would change nothing.
    bool covers(const ViewRegion& region) const;
    /// A copy with only what lies in `region`.
    ShadowCellGrid within(const ViewRegion& region) const;

    /// By row; an empty cell is not drawn.
    const std::array<ViewRegion, kShadowCells>& cells() const { return cells_; }
    uint drawnCells() const;

private:
    /// Calls visit(index, the part in that cell) for the cells that `region` touches.
    template <typename Visit>
    void forEachPart(const ViewRegion& region, Visit visit) const;

    uvec2 size_;
    std::array<ViewRegion, kShadowCells> cells_;
};

/// Adds all of `slice` that the layer can shadow. A shadow's filter reaches `spread` past its caster's outline.
void addShadowVolumes(ShadowCellGrid& grid, const ViewSlice& slice, const CasterLayer& layer, dvec3 toLight,
                      double spread);

}  // namespace farframe::render
