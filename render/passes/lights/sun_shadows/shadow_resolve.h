#pragma once

#include "render/passes/lights/sun_shadows/cell_grid.h"
#include "render/passes/lights/sun_shadows/sun_shadows.h"

namespace farframe::render {

/// One map's share of the white buffer.
struct ShadowResolve {
    Image map;
    ShadowResolveParams params;
    uint filterWidth = 2;
    ShadowCellGrid cells;
    double nearestReceiver = 0;  // no pixel has a smaller depth
    // See CasterLayer.
    uint receiverMask = 0;
    uint receiverType = 0;
};

/// The pass `resolve`: darkens `white` where the map shadows the pixels in the cells' boxes.
void resolveShadowMap(const Frame& frame, const ShadowReceivers& receivers, const ShadowResolve& resolve,
                      const Image& white);

/// Resolves need kStencilScratch clear, and leave it so. This sets or clears it on every surface.
void setScratchStencil(const Frame& frame, const Image& depthStencil, bool set);

}  // namespace farframe::render
