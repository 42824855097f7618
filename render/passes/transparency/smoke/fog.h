#pragma once

#include "render/passes/transparency/smoke/air.h"

namespace farframe::render {

/// Steps of the pass `smoke` that give the direct light which fog scatters toward the eye.
Image lightFog(const Frame& frame, const Air& air, const Image& coarseDepth);

}  // namespace farframe::render
