#pragma once

#include "render/passes/gbuffer/gbuffer.h"
#include "render/passes/global_light/probes.h"
#include "render/passes/lighting/light_images.h"

namespace farframe::render {

/// Indirect light. `ao` is as large as the view, and 1 where nothing occludes.
LightImages globalLight(const Frame& frame, const GBuffer& gbuffer, const Image& depth, const std::optional<Image>& ao,
                        const BrdfTable& brdf, const Probes& probes);

}  // namespace farframe::render
