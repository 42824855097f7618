#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// Enlarges a displayed picture to `final`, with no help from earlier frames.
Image upscale(const Frame& frame, const Image& picture);

}  // namespace farframe::render
