#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"

namespace farframe::render {

/// Offers `overdraw`: how often a pass that draws `draws` shades each pixel. It runs only when that is tapped.
/// `overdraw_without_prepass` comes with it. Call this right after the pre-pass, with its depth, and the test that
/// the pass after it uses.
void overdraw(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, const Image& prepassDepth,
              DepthTest test = DepthTest::nearerOrEqual);

}  // namespace farframe::render
