#pragma once

#include "render/passes/geometry/instances/scene_update.h"

namespace farframe::render {

/// For DrawQuery::visibility: 0 for each static instance that cannot be seen from the cell around `view`'s eye.
///
/// A cell is traced in the background when a camera first nears it, and then kept with the scene. An exact frame
/// waits for that. Until then, outside the cells, inside solid things and in an orthographic view, all flags are 1.
std::optional<Buffer> visibilitySet(const Frame& frame, const SceneBuffers& scene, const View& view);

}  // namespace farframe::render
