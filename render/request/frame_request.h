#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "render/graph/tap.h"
#include "render/scene/camera.h"
#include "render/scene/edits/edits.h"
#include "render/settings/settings.h"

namespace farframe::render {

class GpuScene;
class GpuEnvironment;

constexpr uint kMinFrameSize = 16;
constexpr uint kMaxFrameSize = 4096;
void validateFrameSize(uvec2 size);

/// All that decides a frame, apart from the frames before it.
struct FrameRequest {
    std::shared_ptr<const GpuScene> scene;
    std::shared_ptr<const GpuEnvironment> environment;    // null: the built-in sky
    std::shared_ptr<const Edits> edits;                   // null: none
    std::vector<std::shared_ptr<const GpuScene>> models;  // that the edits add, each once
    // Each by name or index. Empty means the default, which for a variant is none.
    std::string subscene, variant, clip, pipeline;
    uvec2 size{1280, 720};
    CameraRequest camera;
    Settings settings;
    double time = 0;                    // the scene's clock
    float frameSeconds = 1.0F / 60.0F;  // since the last frame, for what adapts, like exposure
    bool cut = false;                   // forget earlier frames
    /// Finish first what a live session spreads over frames, so that the result does not depend on timing.
    bool exact = false;
    /// For a still view of known length: how many frames follow this one. The last is then sampled exactly at
    /// the pixels' centres, with no jitter.
    std::optional<uint> framesToCome;
    std::vector<Tap> taps;

    /// The frame is as a new renderer's first would be. Only caches that cannot show are kept.
    bool fresh = false;
    /// No frame will build on this one, so only the passes that its taps need have to run.
    bool tapsOnly = false;
    /// With `tapsOnly`: its description need not list the others.
    bool brief = false;
    /// With `fresh`: motion leads to where this request for the same scene has things, and not to the last frame.
    std::shared_ptr<const FrameRequest> motionTarget;
};

/// Something that a pipeline can give up for speed.
struct QualityStep {
    std::string name;  // for people, such as "no TAA"
    SettingTexts settings;
    bool drastic = false;  // where the output's own pixels are dear, a smaller stream comes first
};

}  // namespace farframe::render
