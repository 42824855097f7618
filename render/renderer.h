#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "render/base/progress.h"
#include "render/gpu/device_info.h"
#include "render/graph/compiled_shaders.h"
#include "render/graph/tap.h"
#include "render/scene/camera.h"
#include "render/scene/environment.h"
#include "render/scene/import/import.h"
#include "render/settings/settings.h"

namespace farframe::render {

class GpuScene;
class GpuEnvironment;

/// What importing for `device` with `settings` takes. Sessions can share a scene where `mipSharpening` agrees.
ImportOptions importOptions(const gpu::Device& device, const Settings& settings);

/// Uploaded data never changes, and any number of renderers on any threads may share it.
std::shared_ptr<const GpuScene> upload(std::shared_ptr<gpu::Device> device, Scene scene, const Progress& progress = {});
std::shared_ptr<const GpuEnvironment> upload(std::shared_ptr<gpu::Device> device, const Environment& environment);

/// The scene as it was imported, less the vertices and texels that only the device needs.
const Scene& sceneData(const GpuScene& scene);
uint64_t deviceBytes(const GpuScene& scene);

/// The first is the default.
std::vector<std::string> pipelineNames();

/// Something that a pipeline can give up for speed.
struct QualityStep {
    std::string name;  // for people, such as "no TAA"
    SettingTexts settings;
};

/// In the order in which they are given up; each goes on top of those before it.
std::vector<QualityStep> qualitySteps(std::string_view pipeline);

constexpr uint kMinFrameSize = 16;
constexpr uint kMaxFrameSize = 4096;
void validateFrameSize(uvec2 size);

/// All that decides a frame, apart from the frames before it.
struct FrameRequest {
    std::shared_ptr<const GpuScene> scene;
    std::shared_ptr<const GpuEnvironment> environment;  // null: the built-in sky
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
};

struct SceneSummary {
    std::string name;
    std::vector<std::string> warnings;
    WorldBounds bounds;  // without strays
    std::vector<std::string> subscenes, cameras, variants, clips;
    std::vector<double> clipDurations;
    uint64_t nodeCount = 0, triangleCount = 0, materialCount = 0, textureCount = 0, lightCount = 0;

    bool operator==(const SceneSummary&) const = default;
};

/// What stays the same from frame to frame.
struct FrameDescription {
    SceneSummary scene;
    std::string pipeline;
    SettingTexts settings;
    FrameLayout layout;
};

struct FrameResult {
    /// The same pointer for as long as nothing in it changes.
    std::shared_ptr<const FrameDescription> description;
    uvec2 size{0};
    Camera camera;
    double time = 0;
    std::vector<float> passMilliseconds;  // in the layout's order
    std::map<std::string, double> statistics;
    std::vector<std::string> warnings;
    bool converged = false;  // more frames of the same request would look the same
    float recordMilliseconds = 0;
    std::vector<TapResult> taps;
};

/// A submitted frame. Call it once, on any thread, to wait for the device and get the result.
using PendingFrame = std::function<FrameResult()>;

/// One session's renderer, for one thread at a time. A bad request leaves it as it was;
/// after any other error it goes on as from a cut.
class Renderer {
public:
    explicit Renderer(std::shared_ptr<gpu::Device> device);
    ~Renderer();

    /// Records and submits the next frame. It waits only while two are in flight.
    PendingFrame render(const FrameRequest& request);

    /// Runs the last frame again with other taps. It gives the same pixels, and the next frame is not affected.
    PendingFrame repeat(std::vector<Tap> taps);

    /// Checks `request` and its taps, and lists what its frame would hold, without rendering.
    std::shared_ptr<const FrameDescription> describe(const FrameRequest& request);

    /// Compiles up to `most` of the shaders that `request` lacks as the next frame, and changes nothing else. Frames
    /// may be rendered between the calls.
    CompiledShaders compileAhead(const FrameRequest& request, uint most);

    /// Device memory that this renderer alone holds.
    uint64_t deviceBytes() const;

private:
    class Implementation;
    std::unique_ptr<Implementation> implementation_;
};

}  // namespace farframe::render
