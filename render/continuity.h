#pragma once

#include "render/graph/graph.h"
#include "render/staged_scene.h"

namespace farframe::render {

struct Pipeline;

/// What the next frame compares itself with.
struct LastFrame {
    uint index = 0;
    uint stillFrames = 0;
    uvec2 size{0};
    dmat4 clipFromWorld{1};
    std::optional<dvec4> cutPlane;
    double time = 0;
    Settings settings;
    std::shared_ptr<const GpuEnvironment> environment;
    const Clip* clip = nullptr;
    std::shared_ptr<const Overrides> overrides;
};

/// All that a frame leaves to the next.
struct Continuity {
    std::shared_ptr<StagedScene> scene;
    const Pipeline* pipeline = nullptr;
    GraphMemory memory;
    std::optional<LastFrame> last;
    uint64_t shaderRevision = 0;
};

/// What a frame starts from.
struct Handover {
    GraphMemory memory;
    bool cut = true;
    std::optional<dmat4> previousClipFromWorld;
    std::optional<ScenePose> motionTarget;  // see Frame
};

/// Decides how much of `before` still holds for the frame `next`, and counts that frame.
Handover handOver(const Continuity& before, Continuity& next, const FrameRequest& request);

}  // namespace farframe::render
