#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// The instances that may serve as occluders, chosen once for each scene by their area for their cost.
struct SceneOccluders {
    uint count = 0;
    Buffer table;    // of Occluder
    Buffer corners;  // of vec3
    Buffer edges;    // of OccluderEdge
};

SceneOccluders sceneOccluders(const Frame& frame);

}  // namespace farframe::render
