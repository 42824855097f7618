#pragma once

#include "render/passes/scene/draw_arguments.h"

namespace farframe::render {

/// Offers `overdraw`: how often a pass that draws `draws` shades each pixel. It runs only when that is tapped.
///
/// A pipeline with a depth pre-pass calls this right after it, with its depth, and gets `overdraw_without_prepass` too.
void overdraw(const Frame& frame, const SceneBuffers& scene, const DrawList& draws,
              const std::optional<Image>& prepassDepth = std::nullopt);

}  // namespace farframe::render
