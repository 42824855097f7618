#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "render/passes/indirect/environment/sky_source.h"
#include "render/passes/lights/sun/sunlight_constants.h"

namespace farframe::render {

/// All that a scene's probes depend on. Light is in the scene's own units.
struct ProbeConditions {
    uint probes = 0;
    std::vector<DirectionalLight> suns;
    SkySource sky;
    float unlitRadiance = 1;            // of a white, unlit surface
    std::shared_ptr<const void> place;  // stands for the layout, since a session's probes outlast a change of edits

    bool operator==(const ProbeConditions& other) const {
        const auto same = [](const DirectionalLight& a, const DirectionalLight& b) {
            return a.toLight == b.toLight && a.irradiance == b.irradiance && a.castsShadows == b.castsShadows;
        };
        return place == other.place && probes == other.probes && sky == other.sky &&
               unlitRadiance == other.unlitRadiance && std::ranges::equal(suns, other.suns, same);
    }
};

}  // namespace farframe::render
