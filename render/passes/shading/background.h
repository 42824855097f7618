#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

enum class Background { sky, transparent, color };

/// The setting `background`. Any but the sky is no light: it is left out of `hdr`, and put in after tone mapping.
Background background(const Frame& frame);

/// The setting `background.color`, linear.
vec3 backgroundColor(const Frame& frame);

}  // namespace farframe::render
