#pragma once

#include "render/scene/gpu/scene_pose.h"

namespace farframe::render {

/// Of instances as `pose` has them, over the whole of the first clip, so that framing holds what moves. Edited ones
/// count only while they are visible. It leaves `pose` at rest.
Extent extentOf(const SceneLayout& layout, ScenePose& pose, std::span<const Placement> placements);

/// The layout's extent with its edited instances where `pose` has them.
Extent editedExtent(const SceneLayout& layout, ScenePose& pose);

/// Grown in coarse steps wherever it passes the layout's unedited part. Shadows and biases derive from this, so that
/// their caches last while something moves.
Extent inSteps(const SceneLayout& layout, Extent extent);

}  // namespace farframe::render
