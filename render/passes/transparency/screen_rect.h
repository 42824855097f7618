#pragma once

#include "render/graph/recorder.h"
#include "render/passes/view.h"

namespace farframe::render {

/// The pixels that a box may cover: all of them if it reaches behind the camera.
Rect screenRect(const View& view, const Bounds& box, uvec2 size);

bool overlap(const Rect& a, const Rect& b);

/// The rectangle around both.
Rect around(const Rect& a, const Rect& b);

}  // namespace farframe::render
