#pragma once

#include "render/passes/geometry/instances/scene_update.h"

namespace farframe::render {

/// Draws a line round the nodes that edits outline, also where they are hidden behind others. Gives the new `final`.
Image outline(const Frame& frame, const SceneBuffers& scene, const Image& picture);

}  // namespace farframe::render
