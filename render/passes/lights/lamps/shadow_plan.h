#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"
#include "render/passes/lights/lamps/params.h"
#include "render/passes/lights/scene_lights.h"

namespace farframe::render {

/// A light that reaches into the view.
struct ListedLight {
    PunctualLight light;  // without flicker
    uint node = 0;
    float importance = 0;
};

/// Hidden casters are for directional lights alone.
constexpr InstanceFilter kLocalShadowCasters{kInstanceCastsShadow, kInstanceHiddenCaster};

/// One light's shadow in this frame.
struct PlannedShadow {
    PunctualLight light;
    LightShadow layers;
    uint slot = 0;
    // A bit for each face.
    uint facesToDraw = 0;
    uint facesToDrawInFull = 0;  // of those, the ones where more than the movers is out of date
};

/// Which lights have shadows, where those are kept, and what of them has to be drawn now.
struct ShadowPlan {
    std::vector<PlannedShadow> shadows;
    Image maps;
    /// The same layers without what can move, so that a mover costs only its own triangles. Unset if nothing can.
    std::optional<Image> stillMaps;
    Buffer casters;
    uint casterRows = 0;  // for each slot

    /// For each instance, whether the light in this slot sees it.
    Buffer castersOf(uint slot) const { return casters.slice(slot * casterRows, casterRows); }
};

/// Moves the lights that get a shadow to the front of `listed`, in the plan's order. Null if no light can have one.
std::shared_ptr<const ShadowPlan> planShadows(const Frame& frame, const SceneBuffers& scene,
                                              std::vector<ListedLight>& listed, bool willBeDrawn);

}  // namespace farframe::render
