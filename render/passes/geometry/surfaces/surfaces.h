#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"

namespace farframe::render {

/// Whether `address` is a buffer that drawSurfacesAlone gives, as a whole frame would.
bool isSurfaceBuffer(std::string_view address);

/// In place of the rest of a frame: depth and IDs, with no material but its holes. `ties` decides between surfaces at
/// the same depth, as in the pipeline. Gives `depth`.
Image drawSurfacesAlone(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, DepthTest ties);

}  // namespace farframe::render
