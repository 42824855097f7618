#pragma once

#include "render/passes/lights/sun_shadows/sun_map.h"

namespace farframe::render {

struct KeptMapRequest {
    SunMap map;
    InstanceFilter filter;
    bool castersMoved = false;
    bool wanted = true;  // else a map that is out of date stays so
};

struct KeptMap {
    Image image;
    std::optional<DrawList> drawn;  // in this frame
};

/// The image `map`, which lasts from frame to frame. It is drawn again only if it has to be. If it has merely moved
/// along one axis, its texels are scrolled, and only the casters in the strip that this uncovers are drawn.
KeptMap keepSunMap(const Frame& frame, const SceneBuffers& scene, const KeptMapRequest& request);

}  // namespace farframe::render
