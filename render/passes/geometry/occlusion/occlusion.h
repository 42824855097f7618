#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"

namespace farframe::render {

/// A query for the opaque instances in the camera's frustum, at the level of detail that the settings ask for.
/// While `culling.freeze` is on, it is the frustum of the moment when that began.
struct CameraCulling {
    View view;
    DrawQuery query;
    uint64_t fewestTrianglesToTest = 0;  // a smaller scene gets no occlusion test
};

CameraCulling cameraCulling(const Frame& frame);

struct VisibleDraws {
    DrawList all;
    DrawQuery occluders;  // large, simple and near: worth a depth pre-pass
};

/// The passes from `occluder_cull` to `draw_arguments`.
///
/// Nothing that shows in any pixel is ever culled. An occluder counts only in the coarse pixels that none of its
/// outlines touches, which it therefore covers whole; so a gap stays open, however thin it is.
VisibleDraws findVisible(const Frame& frame, const SceneBuffers& scene, const CameraCulling& camera);
VisibleDraws findVisible(const Frame& frame, const SceneBuffers& scene);

}  // namespace farframe::render
