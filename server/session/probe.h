#pragma once

#include "server/session/capture.h"

namespace farframe::server {

/// One texel of every version of every image, in pass order.
std::vector<render::Tap> probeTaps(const v1::ProbeRequest& request, const render::FrameLayout& layout,
                                   render::uvec2 frameSize);

/// Reads a capture that was made with `probeTaps`.
v1::ProbeResponse::Result probeResult(const v1::ProbeRequest& request, const Capture& capture);

}  // namespace farframe::server
