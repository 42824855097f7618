#pragma once

#include "render/passes/camera/motion.h"

namespace farframe::render {

/// `radiance` may be larger than the view. It comes back as it is when nothing moves, and no pass runs then.
Image motionBlur(const Frame& frame, const Image& radiance, const Motion& motion);

}  // namespace farframe::render
