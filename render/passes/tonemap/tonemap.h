#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

void tonemap(const Frame& frame, const Image& hdr, const Image& picture);

}  // namespace farframe::render
