#pragma once

#include "render/passes/lights/sun/sunlight.h"

namespace farframe::render {

/// Fills the pixels of `hdr` where nothing is.
void drawSky(const Frame& frame, const Sunlight& sunlight, const Image& depthStencil, const Image& hdr);

}  // namespace farframe::render
