#pragma once

#include "render/passes/classic/gbuffer.h"
#include "render/passes/lights/lamps/local_lights.h"
#include "render/passes/lights/sun_shadows/sun_tint.h"

namespace farframe::render::classic {

/// All direct light, with its shadows. Shaders read it through direct_light.glsl.
struct DirectLight {
    Sunlight sunlight;
    Image whiteBuffer;
    SunTint tint;
    LocalLights lights;

    void bind(Pass& pass) const { pass.use(sunlight).use(tint).use(lights).read("whiteBuffer", whiteBuffer); }
};

/// Declares `hdr`, and starts it with the G-buffer's ambient and emitted light.
Image ambient(const Frame& frame, const GBuffer& gbuffer);

// The main lighting, which leaves hair, skin and leather alone.
void sunLight(const Frame& frame, const GBuffer& gbuffer, const DirectLight& direct, const Image& hdr);
void lightVolumes(const Frame& frame, const GBuffer& gbuffer, const LocalLights& lights, const Image& hdr);

// Each is declared only in a scene that has such a material.
void hair(const Frame& frame, const SceneBuffers& scene, const GBuffer& gbuffer, const DirectLight& direct,
          const Image& hdr);
void skin(const Frame& frame, const SceneBuffers& scene, const GBuffer& gbuffer, const DirectLight& direct,
          const Image& hdr);
void wax(const Frame& frame, const GBuffer& gbuffer, DirectLight direct, const Image& hdr);

}  // namespace farframe::render::classic
