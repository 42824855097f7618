#pragma once

#include "render/passes/lights/sun_shadows/casters.h"
#include "render/passes/lights/sun_shadows/view_slice.h"

namespace farframe::render {

/// Texels around a tile's own, for the widest filter to read.
constexpr uint kCascadeBorder = 4;

/// One range of depth, and how its shadows are made.
struct Cascade {
    DepthRange depths;
    uint resolution = 0;   // of each tile's map
    uint tiles = 1;        // across
    uint filterWidth = 2;  // in texels

    uint texelsPerTile() const { return resolution - 2 * kCascadeBorder; }
    uint texelsAcross() const { return tiles * texelsPerTile(); }
};

/// From near to far, over the depths at which receivers can be seen. If none can, their ranges are empty.
std::vector<Cascade> splitCascades(const Frame& frame, const SunCasters& casters);

/// Gives the last cascade the depths of those before it, for as long as one map across `sceneWidth` is fine enough
/// there. Each cascade that is left empty saves a resolve, and a map of the whole scene never moves.
void mergeFarCascades(const Frame& frame, double sceneWidth, std::vector<Cascade>& cascades);

/// Light space has +Z toward the light, and the world's origin.
dmat4 lightFromWorld(dvec3 toLight);

/// Where a cascade lies in light space. Its corner is a whole number of texels from the origin.
struct CascadeFit {
    WorldBounds box;
    double texelSize = 0;

    bool operator==(const CascadeFit&) const = default;
};

struct FitRequest {
    WorldBounds needed;  // in light space: where visible receivers can be shadowed
    WorldBounds limits;  // what `needed` lies within for any camera
    uint texelsAcross = 0;
    double smallestTexel = 0;
    double margin = 1;  // how much wider than needed a new fit is, so that it lasts
};

/// Keeps `last` while it serves, and else keeps at least its texel size, so that edges stay where they are.
CascadeFit fitCascade(const FitRequest& request, const std::optional<CascadeFit>& last);

}  // namespace farframe::render
