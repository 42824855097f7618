#pragma once

#include "render/passes/scene/draw_arguments.h"

namespace farframe::render {

/// States for Pass::dispatch with Pass::testDepth.
constexpr RasterState kWhereSurfaceIs{.depthTest = DepthTest::farther};
constexpr RasterState kWhereNothingIs{.depthTest = DepthTest::equal};

/// Declares `depth_stencil`, and draws into it so that later passes shade less of what is hidden.
Image depthPrepass(const Frame& frame, const SceneBuffers& scene, const DrawList& draws);

/// The buffer `depth`: distance along the view axis, so that a position takes one read and no divide.
Image declareLinearDepth(const Frame& frame);
/// Declares that buffer, and fills it.
Image linearDepth(const Frame& frame, const Image& depthStencil);

}  // namespace farframe::render
