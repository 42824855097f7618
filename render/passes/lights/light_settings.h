#pragma once

#include "render/passes/frame.h"

// The settings that the unit of light and the default sun depend on, as well as their own effects.

namespace farframe::render {

constexpr float kDefaultSunIntensity = 3;

/// `sun.intensity`.
std::optional<float> chosenSunIntensity(const Settings& settings);
/// `environment.intensity`.
float environmentIntensity(const Settings& settings);
/// `exposure`.
std::optional<float> manualExposure(const Settings& settings);

/// Whether `environment.preset` is the studio, and no environment is uploaded.
bool isInStudio(const Frame& frame);
/// By `environment.rotation` and the up axis. The sky's top is at +Y.
mat3 skyFromWorld(const Settings& settings);

}  // namespace farframe::render
