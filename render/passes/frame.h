#pragma once

#include "render/passes/view.h"
#include "render/scene/gpu/scene_pose.h"
#include "render/settings/setting.h"

namespace farframe::render {

class GpuEnvironment;

enum class Quality { low, medium, high };

/// What every pass may know of the frame that it is part of. To draw from another camera, copy it and set `view`.
struct Frame {
    Graph& graph;
    const Settings& settings;
    const std::shared_ptr<gpu::Device>& device;
    const SceneLayout& scene;
    ScenePose& pose;
    std::shared_ptr<const GpuEnvironment> environment;  // null: the built-in sky

    View view;
    uvec2 outputSize;  // of `final`
    Quality quality = Quality::high;

    double time = 0;    // the scene's clock
    float seconds = 0;  // since the last frame
    uint index = 0;     // frames since the last cut
    /// How many frames in a row before this one had the same camera, time, edits and settings.
    uint stillFrames = 0;
    /// See FrameRequest.
    bool exact = false;
    std::optional<uint> framesToCome;
    /// This frame is only described, or is a repeat of the last: start no work that lasts beyond it.
    bool rehearsal = false;
    /// Only what drawSurfacesAlone gives is wanted of it.
    bool surfacesOnly = false;
    /// Where motion leads to, if that is not where the last frame had this layout's instances.
    const ScenePose* motionTarget = nullptr;

    template <typename T>
    T byQuality(T low, T medium, T high) const {
        return quality == Quality::low ? low : quality == Quality::medium ? medium : high;
    }

    /// Another camera, such as a light's, on the scene as it is cut for this one.
    View otherView(ViewSetup setup) const {
        setup.cutPlane = view.setup.cutPlane;
        return {graph, setup};
    }

    /// An image as large as the view.
    Image image(std::string_view name, Format format, Meaning meaning) const {
        return graph.image(name, {format, view.extent()}, std::move(meaning));
    }
};

}  // namespace farframe::render
