#pragma once

#include "render/passes/forward/opaque/opaque.h"

namespace farframe::render {

/// Gives `frame.view` its resolution, and with TAA moves every other frame by half a pixel. It comes before all else.
void prepareForwardView(Frame& frame);

/// Whether `color` is the displayed picture as it is, with no pass after bloom.
bool forwardColorIsFinal(const Frame& frame);

/// Anti-aliases and upscales `targets.color` to `final`.
Image finishForward(const Frame& frame, const ForwardTargets& targets);

}  // namespace farframe::render
