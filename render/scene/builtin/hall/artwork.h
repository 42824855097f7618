#pragma once

#include "render/scene/builtin/kit/painting.h"

/// The hall's pictures, as patterns.
namespace farframe::render::builtin::hall::artwork {

/// A saint and a medallion, twice as tall as wide. It repeats up a lancet.
Paint lancetGlass(vec2 uv);
/// Twelve petals, the first along +U.
Paint roseGlass(vec2 uv);
Paint rug(vec2 uv);
Paint banner(vec2 uv);
/// A lock of hair, with its roots at the top.
Paint hair(vec2 uv);
Paint coals(vec2 uv);
Paint stain(vec2 uv);
Paint blood(vec2 uv);
Paint inlay(vec2 uv);

}  // namespace farframe::render::builtin::hall::artwork
