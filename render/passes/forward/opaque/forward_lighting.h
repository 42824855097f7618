#pragma once

#include "render/graph/recorder.h"
#include "render/passes/camera/tonemap/tonemap.h"
#include "render/passes/indirect/probes/volume/probe_volume.h"
#include "render/passes/lights/exponential_shadow/esm.h"
#include "render/passes/lights/lamps/local_lights.h"
#include "render/passes/lights/sun_shadows/sun_tint.h"

namespace farframe::render {

/// Shaders read it through forward_shading.glsl.
struct ForwardLighting {
    Sunlight sunlight;
    SunTint tint;
    ExponentialShadow shadow;
    LocalLights lights;
    ProbeVolume indirect;

    void bind(Pass& pass) const {
        // Only sheen would read the table.
        pass.use(sunlight).use(tint).use(shadow).use(lights).use(indirect).read("brdfTable", std::optional<Image>());
    }
};

/// How radiance becomes displayed colour. Shaders apply it through develop.glsl.
struct Development {
    Buffer exposure;
    ToneCurve curve;

    void bind(Pass& pass) const { pass.read("Exposure", exposure).use(curve); }
};

/// The material features that forward shading reads. It has no clearcoat and no sheen.
uint forwardFeatures();

/// Sets the constants of forward_shading.glsl that differ by material.
void specializeForward(Recorder& recorder, const MaterialTraits& material);

}  // namespace farframe::render
