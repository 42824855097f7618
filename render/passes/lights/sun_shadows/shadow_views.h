#pragma once

#include "render/passes/lights/sun_shadows/cell_grid.h"

namespace farframe::render {

/// What became of one of the sun's cascades.
struct CascadeSummary {
    DepthRange depths;
    double texelSize = 0;                        // of the first layer that has a map there
    std::array<ViewRegion, kShadowCells> cells;  // of all layers
};

/// The buffers `shadow_cascade`, `shadow_texels_per_pixel`, `shadow_cells` and `shadow_cell_boxes`.
void shadowViews(const Frame& frame, const Image& depth, const std::vector<CascadeSummary>& cascades);

}  // namespace farframe::render
