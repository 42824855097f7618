#pragma once

#include "render/graph/recorder.h"
#include "render/passes/geometry/instances/draw_arguments.h"

namespace farframe::render {

struct DrawStyle {
    /// The features that the shader cares about. Each combination of them compiles a pipeline.
    uint features = ~0U;
    /// The shader needs a material only to cut holes, as depth.frag does.
    bool coverageOnly = false;
    /// Though it is coverageOnly, it is the frame's main work: see Recorder::startShading.
    bool sharesShading = false;
    /// Draws back faces of single-sided materials too.
    bool bothSides = false;
    bool mirroredView = false;
    /// May change the pass's state for one batch, or refuse the batch by returning false.
    std::function<bool(const Batch&, RasterState&)> adjust;
    /// May set further constants for one batch.
    std::function<void(const Batch&, Recorder&)> specialize;
};

/// Ends a pass by drawing `list`, with one indirect draw for each batch. The vertex shader is shaders::scene_vert,
/// shaders::depth_vert, or another that includes vertex.glsl. The fragment shader includes material.glsl.
void drawScene(Pass& pass, const SceneBuffers& scene, const DrawList& list, DrawStyle style = {});

/// For passes that order their draws themselves: declare the buffers, then bind a batch before its draws.
void declareSceneInputs(Pass& pass, const SceneBuffers& scene);

class BatchBinder {
public:
    BatchBinder(Recorder& recorder, const SceneBuffers& scene, const DrawStyle& style);

    /// False if the style refuses the batch.
    bool bind(const Batch& batch);

private:
    Recorder& recorder_;
    const SceneBuffers& scene_;
    const DrawStyle& style_;
    std::optional<std::pair<uint, bool>> source_;  // the pool, and whether the vertices are deformed
    std::optional<uint> material_;
};

}  // namespace farframe::render
