#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// Declares `final`.
Image tonemap(const Frame& frame, const Image& hdr);

}  // namespace farframe::render
