#pragma once

#include "render/passes/geometry/instances/draw_scene.h"

namespace farframe::render {

/// One transparent instance in view.
struct SortedDraw {
    const Batch* batch = nullptr;
    uint instance = 0;
    GeometryLevel level{};
    Bounds bounds;
    float depth = 0;  // of their centre
};

/// The batches with kInstanceTransparent.
std::span<const Batch* const> transparentBatches(const SceneLayout& layout);

/// Their instances in the camera's frustum, the farthest first.
std::vector<SortedDraw> sortTransparent(const Frame& frame, const SceneBuffers& scene);

/// May set constants and change the state for one draw.
using PrepareDraw = std::function<void(Recorder&, const SortedDraw&, RasterState&)>;

/// Ends a pass by drawing in order, and of a double-sided instance the back faces first.
void drawSorted(Pass& pass, const SceneBuffers& scene, std::vector<SortedDraw> draws, PrepareDraw prepare = {});
/// Both of the above, for a pass that seldom runs: it sorts only if it does.
void sortAndDraw(Pass& pass, const Frame& frame, const SceneBuffers& scene, PrepareDraw prepare);

}  // namespace farframe::render
