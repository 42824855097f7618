#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

enum class Antialiasing { none, fxaa, taa };

Antialiasing antialiasing(const Frame& frame);

}  // namespace farframe::render
