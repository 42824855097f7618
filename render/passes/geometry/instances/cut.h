#pragma once

#include <optional>

#include "render/scene/gpu/scene_layout.h"

namespace farframe::render {

bool isCut(const Settings& settings);

/// In the device's world space, facing what is kept.
std::optional<dvec4> cutPlane(const Settings& settings, const SceneLayout& layout);

}  // namespace farframe::render
