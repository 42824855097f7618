#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// Files give light in lux and candela, or in numbers that look right on a screen. A frame is lit in a unit that makes
/// the first like the second, so that half floats hold it and exposure starts from the right place.
struct LightUnits {
    /// The radiance that the frame stores as 1. The buffers' meanings undo it.
    float frame = 1;
    /// The same for a generated sky. It only stands in for the light that the file leaves out, so it keeps pace.
    float sky = 1;
};

/// Both are 1 for ordinary lights. They depend on neither the view nor the time.
LightUnits lightUnits(const SceneLayout& layout, const Settings& settings, bool hasEnvironment);

inline LightUnits lightUnits(const Frame& frame) {
    return lightUnits(frame.scene, frame.settings, frame.environment != nullptr);
}

/// Whether a point or spot light is within the scene's bounds.
bool hasLampWithin(const SceneLayout& layout);

/// The brightest channel that any material in use emits.
float brightestEmission(const SceneLayout& layout);

}  // namespace farframe::render
