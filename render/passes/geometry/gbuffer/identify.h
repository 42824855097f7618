#pragma once

#include "render/passes/geometry/instances/scene_update.h"

namespace farframe::render {

/// The image that `identify` reads.
Image declareInstanceIds(const Frame& frame);

/// Offers `object_id` and `material_id`. It runs only when one of them is tapped.
void identify(const Frame& frame, const SceneBuffers& scene, const Image& instanceIds);

}  // namespace farframe::render
