#include "render/passes/geometry/occlusion/occlusion_trial.h"

#include "render/passes/geometry/instances/draw_params.h"

namespace farframe::render {
namespace {

constexpr uint kFramesPerTrial = 12;
constexpr uint kFramesToReadBack = 2;
// Measured on lavapipe. Each instance that is tested costs about one more.
constexpr double kTrianglesPerTest = 15'000;

double trianglesIn(const HostCopy& counts) {
    double indices = 0;
    for (const BatchDraws& batch : counts.as<BatchDraws>()) indices += batch.indices;
    return indices / 3;
}

}  // namespace

OcclusionTrial::OcclusionTrial(const Frame& frame, const SceneBuffers& scene, DrawQuery untested) {
    if (!frame.device->info().isCpu || frame.exact) return;
    graph_ = &frame.graph;
    const uint phase = frame.index % kFramesPerTrial;

    bool& inVain = graph_->state<bool>("occlusion_in_vain");
    const auto without = graph_->arrived("untested_draws"), with = graph_->arrived("tested_draws");
    if (phase == kFramesToReadBack && without && without->buffer && with && with->buffer)
        inVain = trianglesIn(*without) - trianglesIn(*with) < kTrianglesPerTest + scene.instances.rows;
    // A view at rest has time to spare, and may be under inspection.
    wantsTest_ = !inVain || phase == 0 || frame.stillFrames > 0;

    untested.needed = phase == 0;
    const DrawList list{.commands = graph_->scratch(scene.instances.rows, sizeof(DrawCommand)),
                        .counts = graph_->scratch(scene.batches.rows, sizeof(BatchDraws))};
    fillDrawList(frame, scene, {}, list, untested);
    if (untested.needed) untestedCounts_ = list.counts;
}

void OcclusionTrial::note(const DrawList& drawn) const {
    if (graph_ == nullptr) return;
    graph_->readBack("untested_draws", untestedCounts_.value_or(drawn.counts));
    graph_->readBack("tested_draws", drawn.counts);
}

}  // namespace farframe::render
