#pragma once

#include "render/passes/indirect/environment/environment.h"
#include "render/passes/indirect/probes/light/lit_probes.h"
#include "render/passes/lights/sun_shadows/coarse_shadow.h"

namespace farframe::render {

struct ProbeCapture;

/// Indirect light at any point of the scene. Shaders read it through probes.glsl.
struct Probes {
    EnvironmentLight environment;
    std::optional<LitProbes> lit;                 // without them, the sky reaches everywhere
    std::shared_ptr<const ProbeCapture> capture;  // what they see, if it has been traced
    bool hasDaylight = true;

    void bind(Pass& pass) const;
};

/// An exact frame waits for the probes. Any other shows the last that were ready, or none.
Probes updateProbes(const Frame& frame, const Sunlight& sunlight, const EnvironmentLight& environment);

/// The probes as if there were no sky, for a view that `sunlight` is shut out of. A lookup that does not stop at walls
/// then finds no light beyond them.
Probes withoutDaylight(const Frame& frame, const Sunlight& sunlight, Probes probes);

}  // namespace farframe::render
