#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// The nearest and farthest linear depth under each texel, from half the view's size down to 1x1. Where a size is
/// odd, the last texel covers three, so no pixel is ever left out.
Image hiz(const Frame& frame, const Image& depth);

}  // namespace farframe::render
