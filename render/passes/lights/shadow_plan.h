#pragma once

#include "render/passes/lights/scene_lights.h"

namespace farframe::render {

/// A light that reaches into the view.
struct ListedLight {
    PunctualLight light;  // without flicker
    uint node = 0;
    float importance = 0;
};

}  // namespace farframe::render
