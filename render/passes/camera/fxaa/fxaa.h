#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// Smooths the edges of a displayed picture, or of a layer, into `target`, which has the same size, and gives that.
Image fxaa(const Frame& frame, const Image& picture, const Image& target);

}  // namespace farframe::render
