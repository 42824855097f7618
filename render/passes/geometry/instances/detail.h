#pragma once

#include "render/passes/frame.h"
#include "render/passes/geometry/instances/draw_params.h"

namespace farframe::render {

/// How much detail the camera's view does without, in its pixels. 0 is full detail.
struct Detail {
    float errorPixels = 0;         // how far a level of detail may stray
    float thinnedPointPixels = 0;  // how wide points may grow, for there to be fewer of them
};

Detail detailOf(const Frame& frame);

/// Clears `converged` while a cloud at rest still has points to come.
PointStyle pointStyleOf(const Frame& frame);

}  // namespace farframe::render
