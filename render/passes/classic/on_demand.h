#pragma once

#include "render/passes/classic/prepass.h"

// What the four targets have no room for. Each pass runs only if something reads its output.

namespace farframe::render::classic {

/// Offers `motion`, and gives the image for PostInputs unless depth alone tells as much.
std::optional<Image> velocity(const Frame& frame, const SceneBuffers& scene, const Prepass& prepass);

/// Offers `base_color`, `object_id` and `material_id`, and gives `instance_id`.
Image inspect(const Frame& frame, const SceneBuffers& scene, const Prepass& prepass);

}  // namespace farframe::render::classic
