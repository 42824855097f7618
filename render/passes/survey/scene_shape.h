#pragma once

#include "render/scene/gpu/scene_layout.h"

namespace farframe::render {

/// What kind of thing a scene is, by its triangles at rest.
struct SceneShape {
    bool hasFloor = false;   // low down, level faces that look up cover most of its footprint
    bool hasRoof = false;    // so do faces in its upper half, whichever way they look
    bool insideOut = false;  // its faces look inward, as a sky dome's do
};

/// Worked out once for a layout, from a bounded number of its triangles.
SceneShape sceneShape(const SceneLayout& layout, const Settings& settings);

/// Whether it would have a floor with any axis up.
bool mayHaveFloor(const SceneLayout& layout);

}  // namespace farframe::render
