#pragma once

#include <deque>

#include "render/passes/survey/outline.h"
#include "render/request/frame_request.h"
#include "render/request/frame_result.h"
#include "render/scene/gpu/scene_pose.h"

namespace farframe::render {

/// One session's hold on a scene: its choices by name resolved, and its own pose.
struct StagedScene {
    /// Gives one of `known` back if it is what `request` asks for.
    static std::shared_ptr<StagedScene> stage(const FrameRequest& request,
                                              std::initializer_list<std::shared_ptr<StagedScene>> known);

    const Clip* clipNamed(const std::string& name) const;
    /// At the present pose, in the scene's own space.
    Camera camera(const FrameRequest& request, const Settings& settings);
    dmat4 viewFromDeviceWorld(const Camera& camera) const;
    /// As reachAlong, in the scene's own space.
    double reach(const Moments& moments, const dvec3& direction);
    SceneSummary summary() const;

    std::shared_ptr<const GpuScene> scene;
    std::shared_ptr<const SceneLayout> layout;
    ScenePose pose;

    /// The last few results of reachAlong, since a view that stays framed asks the same in each frame.
    struct KnownReach {
        Moments moments;
        dvec3 direction{0};
        double reach = 0;
    };
    std::deque<KnownReach> knownReaches;
};

}  // namespace farframe::render
