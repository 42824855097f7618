#pragma once

#include "render/passes/environment/environment.h"
#include "render/passes/gbuffer/gbuffer.h"
#include "render/passes/lighting/light_images.h"

namespace farframe::render {

/// Indirect light.
LightImages globalLight(const Frame& frame, const GBuffer& gbuffer, const BrdfTable& brdf,
                        const EnvironmentLight& environment);

}  // namespace farframe::render
