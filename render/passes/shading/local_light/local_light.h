#pragma once

#include "render/passes/geometry/gbuffer/gbuffer.h"
#include "render/passes/indirect/environment/environment.h"
#include "render/passes/indirect/light_images.h"
#include "render/passes/lights/lamps/local_lights.h"
#include "render/passes/lights/sun_shadows/sun_tint.h"

namespace farframe::render {

/// What direct light comes from. Shaders read it through direct_light.glsl.
struct DirectSources {
    Sunlight sunlight;
    Image whiteBuffer;  // the directional lights' shadows
    SunTint tint;
    LocalLights lights;

    void bind(Pass& pass) const { pass.use(sunlight).use(tint).use(lights).read("whiteBuffer", whiteBuffer); }
};

struct LocalLight {
    LightImages images;
    DirectSources sources;
    std::optional<Image> scattered;  // the diffuse light after `subsurface`, where that changed it
};

LocalLight localLight(const Frame& frame, const GBuffer& gbuffer, const Image& depth, const BrdfTable& brdf,
                      const DirectSources& sources);

}  // namespace farframe::render
