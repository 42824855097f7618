#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// How much of the surroundings' light nearby surfaces let through to each pixel. Nothing if it is switched off.
std::optional<Image> ambientOcclusion(const Frame& frame, const Image& depth, const Image& pyramid);

}  // namespace farframe::render
