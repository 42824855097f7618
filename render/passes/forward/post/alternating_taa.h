#pragma once

#include "render/passes/forward/opaque/opaque.h"

namespace farframe::render {

/// Even frames have none, so that depth is read at the pixels' centres in a dump's last frame and in a view at rest.
/// Together the two make a quincunx.
vec2 alternatingJitter(const Frame& frame);

/// The pass `taa`: averages `targets.color` with the last frame, which had the other jitter.
void resolveAlternating(const Frame& frame, const ForwardTargets& targets, const Image& resolved);

}  // namespace farframe::render
