#pragma once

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
    Camera camera(const CameraRequest& request, uvec2 size) const;
    dmat4 viewFromDeviceWorld(const Camera& camera) const;
    SceneSummary summary() const;

    std::shared_ptr<const GpuScene> scene;
    std::shared_ptr<const SceneLayout> layout;
    ScenePose pose;
};

}  // namespace farframe::render
