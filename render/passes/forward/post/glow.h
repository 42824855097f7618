#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// The forward pipeline's `bloom`: blurs what the alpha of `color` says is brighter than white, and adds it on top.
void addGlow(const Frame& frame, const Image& color);

}  // namespace farframe::render
