#pragma once

#include "render/passes/scene/scene_update.h"

namespace farframe::render {

/// The frame's point and spot lights. Shaders read them through local_lights.glsl.
struct LocalLights {
    void bind(Pass& /*pass*/) const {}
};

/// Finds the lights in view, and sorts them into cells.
LocalLights lightList(const Frame& frame, const SceneBuffers& scene);

/// Brings the lights' shadow maps up to date, and adds them to `lights`.
void shadowMaps(const Frame& frame, const SceneBuffers& scene, LocalLights& lights);

}  // namespace farframe::render
