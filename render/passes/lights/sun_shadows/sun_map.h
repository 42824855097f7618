#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"

namespace farframe::render {

/// All that decides the content of a directional light's shadow map, apart from where its casters are.
struct SunMap {
    vec3 toLight{0};
    WorldBounds box;  // in light space
    uint resolution = 0;
    float slopeBias = 0;
    float errorTexels = 0;        // what a level of detail may be off by
    std::optional<float> ground;  // see SunCasters

    bool operator==(const SunMap&) const = default;

    ImageDesc desc() const { return {Format::d16, uvec2(resolution)}; }
    ViewSetup view() const;
};

Meaning sunMapMeaning();

struct SunMapDraw {
    std::string pass = "draw";
    std::string about;
    InstanceFilter filter;
    bool needed = true;  // see Pass::when
    /// The part of the map's box whose casters are added to what the target holds. Unset: it is cleared for them all.
    std::optional<WorldBounds> addsTo;
};

/// Culls the casters to the map, in the pass `draw.pass`_casters, and draws them into `target`.
DrawList drawSunMap(const Frame& frame, const SceneBuffers& scene, const SunMap& map, const Image& target,
                    const SunMapDraw& draw);

}  // namespace farframe::render
