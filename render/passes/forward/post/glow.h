#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// The forward pipeline's `bloom`: blurs what the alpha of `color` says is brighter than white, and adds it on top.
/// A background other than the sky gets none.
void addGlow(const Frame& frame, const Image& color, const Image& depthStencil);

}  // namespace farframe::render
