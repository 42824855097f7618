#pragma once

#include "render/passes/camera/exposure/exposure.h"

namespace farframe::render {

struct Bloom {
    Image scattered;  // all of the picture's light, spread out
    float share = 0;  // that takes the place of the sharp picture
};

/// The setting `bloom.intensity`.
float bloomIntensity(const Frame& frame);

/// Unset if it is switched off.
std::optional<Bloom> bloom(const Frame& frame, const Image& radiance, const Exposure& exposure);

}  // namespace farframe::render
