#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "render/gpu/device_info.h"
#include "render/graph/compiled_shaders.h"
#include "render/request/frame_request.h"
#include "render/request/frame_result.h"
#include "render/request/node_list.h"
#include "render/scene/derived_cache.h"
#include "render/scene/environment.h"
#include "render/scene/import/import.h"

namespace farframe::render {

/// What importing for `device` with `settings` takes. Sessions can share a scene where `mipSharpening` agrees.
ImportOptions importOptions(const gpu::Device& device, const Settings& settings);

/// Uploaded data never changes, and any number of renderers on any threads may share it.
std::shared_ptr<const GpuScene> upload(std::shared_ptr<gpu::Device> device, Scene scene,
                                       std::shared_ptr<const DerivedCache> cache = nullptr);
std::shared_ptr<const GpuEnvironment> upload(std::shared_ptr<gpu::Device> device, const Environment& environment);

/// The scene as it was imported, less the vertices and texels that only the device needs.
const Scene& sceneData(const GpuScene& scene);
/// The node that has this value in `object_id`.
std::optional<uint> nodeWithId(const GpuScene& scene, uint id);
uint64_t deviceBytes(const GpuScene& scene);

/// The first is the default.
std::vector<std::string> pipelineNames();

/// In the order in which they are given up; each goes on top of those before it. `streamScale` is the share
/// of its width that the frame has already been cut to.
std::vector<QualityStep> qualitySteps(std::string_view pipeline, double streamScale = 1);

/// Whether a frame with only these taps can do without light and materials.
bool needsOnlySurfaces(std::span<const Tap> taps);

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

    /// The nodes as the frame would have them, each before its children. Gives how many the filter admits.
    uint listNodes(const FrameRequest& request, const NodeQuery& query, const NodeVisitor& visit);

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
