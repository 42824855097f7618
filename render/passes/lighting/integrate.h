#pragma once

#include "render/passes/gbuffer/gbuffer.h"
#include "render/passes/lighting/light_images.h"

namespace farframe::render {

/// Declares `hdr`, and fills it where there is a surface.
Image integrate(const Frame& frame, const GBuffer& gbuffer, const LightImages& global, const LightImages& local);

}  // namespace farframe::render
