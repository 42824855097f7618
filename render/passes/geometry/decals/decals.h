#pragma once

#include "render/passes/geometry/gbuffer/gbuffer.h"

namespace farframe::render {

/// Blends the materials of the scene's decal nodes into the static surfaces within their boxes, in node order.
void drawDecals(const Frame& frame, const GBuffer& gbuffer, const Image& depth);

}  // namespace farframe::render
