#include "render/passes/transparency/sorted_draws.h"

#include <algorithm>

#include "render/passes/geometry/occlusion/occlusion.h"

namespace farframe::render {
namespace {

float highestOverBox(const vec4& plane, const Bounds& box) {
    return glm::dot(plane, vec4(box.center(), 1)) + glm::dot(glm::abs(vec3(plane)), box.size()) / 2;
}

/// As draw_arguments.comp chooses it, so that a surface which is partly opaque has one shape in both passes.
GeometryLevel coarsestLevel(const Geometry& geometry, float scale, float allowedError) {
    uint level = allowedError > 0 ? geometry.levelCount - 1 : 0;
    while (level > 0 && geometry.levels[level].error * scale >= allowedError) --level;
    return geometry.levels[level];
}

std::vector<SortedDraw> sortInView(const SceneBuffers& scene, const View& view, const DrawQuery& query) {
    const std::vector<Geometry>& geometries = scene.layout->scene->geometry().table;

    std::vector<SortedDraw> draws;
    for (const Batch* batch : transparentBatches(*scene.layout)) {
        const vec4 allowedError = errorPlane(view, query.errorPixelsFor(batch->flags));
        for (uint index = batch->instances.first; index < batch->instances.first + batch->instances.count; ++index) {
            const Instance& instance = scene.instance(index);
            if ((instance.flags & kInstanceInvisible) != 0) continue;
            const Bounds box{instance.boundsMin, instance.boundsMax};
            if (std::ranges::any_of(query.planes, [&](const vec4& plane) { return highestOverBox(plane, box) < 0; }))
                continue;
            draws.push_back(
                {batch, index,
                 coarsestLevel(geometries[instance.geometry], instance.scale, -highestOverBox(-allowedError, box)), box,
                 -(view.viewFromWorld * vec4(box.center(), 1)).z});
        }
    }
    std::ranges::stable_sort(draws, std::greater{}, &SortedDraw::depth);
    return draws;
}

void recordSorted(Recorder& recorder, const SceneBuffers& scene, std::span<const SortedDraw> draws,
                  const PrepareDraw& prepare) {
    RasterState state;
    const DrawStyle style{.adjust = [&](const Batch& /*batch*/, RasterState& ofBatch) {
        state = ofBatch;
        return true;
    }};
    BatchBinder binder(recorder, scene, style);
    for (const SortedDraw& draw : draws) {
        binder.bind(*draw.batch);
        if (prepare) prepare(recorder, draw, state);
        const bool bothSides = state.cull == Cull::none && draw.batch->topology == Topology::triangles;
        for (const Cull cull : {Cull::front, Cull::back}) {
            if (cull == Cull::front && !bothSides) continue;
            state.cull = cull;
            recorder.setState(state);
            recorder.drawIndexed({draw.level.indexCount, 1, draw.level.firstIndex,
                                  static_cast<int>(scene.instance(draw.instance).firstVertex), draw.instance});
        }
    }
}

}  // namespace

std::span<const Batch* const> transparentBatches(const SceneLayout& layout) {
    struct Transparent {
        std::vector<const Batch*> batches;
    };
    const auto find = [&] {
        Transparent found;
        for (const Batch& batch : layout.batches) {
            if ((batch.flags & kInstanceTransparent) != 0) found.batches.push_back(&batch);
        }
        return found;
    };
    return layout.derived<Transparent>(find)->batches;
}

std::vector<SortedDraw> sortTransparent(const Frame& frame, const SceneBuffers& scene) {
    return sortInView(scene, frame.view, cameraCulling(frame).query);
}

void drawSorted(Pass& pass, const SceneBuffers& scene, std::vector<SortedDraw> draws, PrepareDraw prepare) {
    declareSceneInputs(pass, scene);
    pass.draw([scene, draws = std::move(draws), prepare = std::move(prepare)](Recorder& recorder) {
        recordSorted(recorder, scene, draws, prepare);
    });
}

void sortAndDraw(Pass& pass, const Frame& frame, const SceneBuffers& scene, PrepareDraw prepare) {
    declareSceneInputs(pass, scene);
    pass.draw([scene, view = frame.view, query = cameraCulling(frame).query, prepare = std::move(prepare)](
                  Recorder& recorder) { recordSorted(recorder, scene, sortInView(scene, view, query), prepare); });
}

}  // namespace farframe::render
