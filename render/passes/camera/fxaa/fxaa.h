#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// Smooths the edges of a displayed picture into `target`, which has the same size, and gives that.
Image fxaa(const Frame& frame, const Image& picture, const Image& target);

}  // namespace farframe::render
