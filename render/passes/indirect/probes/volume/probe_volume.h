#pragma once

#include "render/passes/indirect/probes/light/probes.h"

namespace farframe::render {

/// The probes' first two bands in volume textures: four fetches a pixel in place of 24 fetches. Shaders read
/// it through probe_volume.glsl.
struct ProbeVolume {
    EnvironmentLight environment;
    std::optional<Image> means, slopes;  // unset without probes
    std::optional<Buffer> constants;

    void bind(Pass& pass) const;
};

/// The pass `probe_volume`, which runs only when the probes have changed.
ProbeVolume probeVolume(const Frame& frame, const Probes& probes);

}  // namespace farframe::render
