#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"

namespace farframe::render {

/// States for Pass::dispatch with Pass::testDepth.
constexpr RasterState kWhereSurfaceIs{.depthTest = DepthTest::farther};
constexpr RasterState kWhereNothingIs{.depthTest = DepthTest::equal};

/// For the pass after depthPrepass. It is strict because CAD files hold most faces twice, and one is enough to shade.
constexpr RasterState kAfterPrepass{.depthTest = DepthTest::nearer};

/// The buffer `depth_stencil`.
Image declareDeviceDepth(const Frame& frame, Format format);
/// Declares that buffer, and draws `occluders` into it, a little too deep: they have to be drawn again.
Image depthPrepass(const Frame& frame, const SceneBuffers& scene, const DrawQuery& occluders, Format format);

/// The buffer `depth`: distance along the view axis, so that a position takes one read and no divide.
Image declareLinearDepth(const Frame& frame);
/// Declares that buffer, and fills it.
Image linearDepth(const Frame& frame, const Image& depthStencil);

}  // namespace farframe::render
