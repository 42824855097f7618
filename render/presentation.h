#pragma once

#include "render/scene/gpu/scene_layout.h"

namespace farframe::render {

/// The settings in force: the session's, then the scene's own, then those that suit its kind. The last are what the
/// setting `presentation` stands for, and what shows a scene that is all unlit in its very colours.
Settings settingsInForce(const Settings& session, const SceneLayout& layout, bool hasEnvironment);

}  // namespace farframe::render
