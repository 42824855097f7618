#pragma once

#include "render/scene/builtin/kit/painting.h"

/// Building materials. Each pattern repeats at the edges of the unit square, and is pale where vertex colours
/// are meant to tint it.
namespace farframe::render::builtin::patterns {

Paint ashlar(vec2 uv);
Paint dressedStone(vec2 uv);
Paint flagstones(vec2 uv);
Paint mosaic(vec2 uv);
Paint brickwork(vec2 uv);
Paint paving(vec2 uv);
Paint wetAsphalt(vec2 uv);
Paint oak(vec2 uv);
Paint hammeredMetal(vec2 uv);
Paint weave(vec2 uv);
Paint hide(vec2 uv);

}  // namespace farframe::render::builtin::patterns
