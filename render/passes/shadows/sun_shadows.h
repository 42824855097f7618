#pragma once

#include "render/passes/gbuffer/gbuffer.h"
#include "render/passes/shadows/coarse_shadow.h"

namespace farframe::render {

/// The white buffer: at each pixel, one channel for each directional light, 1 where it reaches.
Image sunShadows(const Frame& frame, const CoarseShadow& coarse, const GBuffer& gbuffer, const Image& depth);

}  // namespace farframe::render
