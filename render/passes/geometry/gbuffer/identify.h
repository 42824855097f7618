#pragma once

#include "render/passes/geometry/instances/scene_update.h"

namespace farframe::render {

/// The image that `identify` reads.
Image declareInstanceIds(const Frame& frame);

/// Offers `object_id` and `material_id`. It runs only when one of them is tapped.
void identify(const Frame& frame, const SceneBuffers& scene, const Image& instanceIds);

/// The pass and the buffer `name`.
void label(const Frame& frame, const Image& instanceIds, std::string_view name, std::string description);

}  // namespace farframe::render
