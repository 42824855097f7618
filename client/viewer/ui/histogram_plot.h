#pragma once

#include "client/viewer/model/feed.h"

namespace farframe::viewer {

/// A feed's histogram over its colour ramp. Dragging in it sets the range that the preview maps to the ramp.
/// `pinned` are values to point out, one for each channel.
void drawHistogram(Feed& feed, const Analysis& analysis, std::span<const double> pinned);

}  // namespace farframe::viewer
