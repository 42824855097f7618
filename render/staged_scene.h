#pragma once

#include <deque>
#include <functional>

#include "render/passes/survey/outline.h"
#include "render/request/frame_request.h"
#include "render/request/frame_result.h"
#include "render/scene/gpu/scene_pose.h"

namespace farframe::render {

class Assembly;

/// What has no name goes by its index.
template <typename T, typename Name>
std::vector<std::string> namesOf(const std::vector<T>& things, Name nameOf) {
    std::vector<std::string> names;
    for (const T& thing : things) {
        const std::string& name = std::invoke(nameOf, thing);
        names.push_back(name.empty() ? std::to_string(names.size()) : name);
    }
    return names;
}

/// One session's hold on a scene: its choices by name resolved, its edits made, and its own pose. See stage().
struct StagedScene {
    const Clip* clipNamed(const std::string& name) const;
    /// At the present pose, in the scene's own space.
    Camera camera(const FrameRequest& request, const Settings& settings) { return camera(request, settings, pose); }
    Camera camera(const FrameRequest& request, const Settings& settings, const ScenePose& posed);
    dmat4 viewFromDeviceWorld(const Camera& camera) const;
    /// As reachAlong, in the scene's own space.
    double reach(const Moments& moments, const dvec3& direction);
    SceneSummary summary() const;

    std::shared_ptr<const GpuScene> scene;
    std::shared_ptr<const SceneLayout> original;  // the layout with no edits
    std::shared_ptr<const SceneLayout> layout;
    ScenePose pose;
    std::optional<Extent> extent;  // under the present edits, where the layout's goes in steps
    std::shared_ptr<const Assembly> assembly;
    std::shared_ptr<const Overrides> targetOverrides;  // for FrameRequest::motionTarget

    /// The last few results of reachAlong, since a view that stays framed asks the same in each frame.
    struct KnownReach {
        Moments moments;
        dvec3 direction{0};
        double reach = 0;
    };
    std::deque<KnownReach> knownReaches;
};

}  // namespace farframe::render
