#pragma once

#include "render/passes/geometry/instances/scene_update.h"
#include "render/passes/lights/scene_lights.h"

namespace farframe::render {

struct ShadowPlan;

/// The frame's point and spot lights. Shaders read them through local_lights.glsl.
struct LocalLights {
    /// Those that reach into the view, flicker included, as in `visibleLights`. Those with shadows come first.
    std::vector<PunctualLight> visible;
    uint shadowed = 0;

    // Unset in a scene without such lights.
    std::optional<Buffer> table, grid, masks;
    std::optional<Image> cells;

    // Unset where none of them can have a shadow.
    std::shared_ptr<const ShadowPlan> shadowPlan;
    std::optional<Buffer> shadows;
    std::optional<Image> shadowMaps;
    /// 1 or 4. A pass that needs no soft edges may lower it in its own copy, to 0 for no shadows.
    uint shadowTaps = 0;

    void bind(Pass& pass) const;
};

/// A pipeline that draws none still lists their buffers, which clients may ask for by name. They cost nothing until
/// then.
enum class LampShadows { undrawn, drawn };

/// Finds the lights in view, and sorts them into cells. With `drawn`, shadowMaps has to follow.
LocalLights lightList(const Frame& frame, const SceneBuffers& scene, LampShadows shadows);

/// Brings the lights' shadow maps up to date, and adds them to `lights`.
void shadowMaps(const Frame& frame, const SceneBuffers& scene, LocalLights& lights);

}  // namespace farframe::render
