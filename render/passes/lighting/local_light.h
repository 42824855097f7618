#pragma once

#include "render/passes/environment/environment.h"
#include "render/passes/gbuffer/gbuffer.h"
#include "render/passes/lighting/light_images.h"
#include "render/passes/lights/local_lights.h"
#include "render/passes/shadows/sun_tint.h"

namespace farframe::render {

/// Direct light. `whiteBuffer` has the directional lights' shadows.
LightImages localLight(const Frame& frame, const GBuffer& gbuffer, const Image& depth, const BrdfTable& brdf,
                       const Sunlight& sunlight, const Image& whiteBuffer, const SunTint& tint,
                       const LocalLights& lights);

}  // namespace farframe::render
