#pragma once

#include "render/passes/geometry/instances/draw_scene.h"

namespace farframe::render {

// Shadow receiver types take the two bits that none of the classic pipeline's stencil classes uses.
constexpr uint kStencilBakedReceiver = 8;
constexpr uint kStencilBackground = 32;
// That leaves no bit free, so shadow resolves borrow one that all of those classes have set.
constexpr uint kStencilScratch = 4;

/// For DrawStyle::adjust: each surface leaves its receiver type in the stencil.
inline bool writeReceiverType(const Batch& batch, RasterState& state) {
    const uint type = batch.shadowRole == ShadowRole::bakedReceiver ? kStencilBakedReceiver
                      : batch.shadowRole == ShadowRole::background  ? kStencilBackground
                                                                    : 0;
    state.stencil = {.reference = type, .onPass = VK_STENCIL_OP_REPLACE};
    return true;
}

}  // namespace farframe::render
