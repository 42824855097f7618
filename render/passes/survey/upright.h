#pragma once

#include "render/settings/settings.h"

namespace farframe::render {

/// The rotation that turns the setting `up_axis` to +Y. Light, sky, ground and framing are laid out in that space.
dmat3 uprightFromWorld(const Settings& settings);

inline dvec3 worldUp(const Settings& settings) {
    return glm::transpose(uprightFromWorld(settings))[1];
}

}  // namespace farframe::render
