#pragma once

#include "render/passes/frame.h"
#include "render/scene/punctual_light.h"

namespace farframe::render {

/// A layout's point and spot lights that give any light. The lists run side by side.
struct SceneLights {
    /// Without animation or flicker. One that a clip dims, colours or hides is dark here, so that nothing bakes it.
    std::vector<PunctualLight> atRest;
    std::vector<PunctualLight> atPeak;  // as bright and wide as any clip makes them
    std::vector<uint> nodes;
    /// Of all their intensities, for sharing out range among those that have none.
    double totalIntensity = 0;
};

/// Made once for each layout.
std::shared_ptr<const SceneLights> sceneLights(const SceneLayout& layout);

/// One of `lights` as the frame's pose has it, without flicker. Unset while it is hidden.
std::optional<PunctualLight> posedLight(const Frame& frame, const SceneLights& lights, uint index);

/// What a light's intensity is multiplied by at `time`: within 1 +- `amount`, and 1 on average.
float flickerFactor(float amount, uint seed, double time);

/// Whether the light's sphere or cone may reach into the volume. The planes face in, and need not be normalised.
bool reachesInto(const PunctualLight& light, std::span<const vec4> planes);

}  // namespace farframe::render
