#include "render/renderer.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "render/base/error.h"
#include "render/base/text.h"
#include "render/continuity.h"
#include "render/gpu/shader_edits.h"
#include "render/graph/executor.h"
#include "render/graph/precompiler.h"
#include "render/graph/taps/taps.h"
#include "render/node_listing.h"
#include "render/passes/geometry/instances/cut.h"
#include "render/passes/geometry/surfaces/surfaces.h"
#include "render/passes/lights/light_units.h"
#include "render/pipelines/pipelines.h"
#include "render/presentation.h"
#include "render/staging.h"

namespace farframe::render {
namespace {

const Setting<std::optional<Quality>> kQuality{
    "quality",
    kAuto,
    {"low", "medium", "high"},
    "Sets the resolution and sample counts of effects. Auto is high on a GPU and medium on a CPU."};
const auto kAdaptive =
    Setting<bool>{"adaptive", true, "Lets a live session give up quality to hold its frame rate."}.outsidePasses();
const auto kTargetFps =
    Setting<float>{"adaptive.target_fps", 20, {1, 1000}, "The frame rate that an adaptive session tries to hold."}
        .outsidePasses(&kAdaptive);

constexpr double kLatestTime = 1e9;

const Pipeline& pipelineNamed(std::string_view name) {
    if (name.empty()) return pipelines().front();
    const auto found =
        std::ranges::find_if(pipelines(), [&](const Pipeline& pipeline) { return name == pipeline.name; });
    if (found == pipelines().end()) failUnknown("pipeline", name, pipelineNames());
    return *found;
}

bool wantsOnlySurfaces(const FrameRequest& request) {
    return request.tapsOnly && needsOnlySurfaces(request.taps);
}

bool tapsPureResource(const Graph& graph, const Addresses& addresses, std::span<const Tap> taps) {
    const auto isPure = [&](const std::string& address) {
        return graph.resources()[addresses.resolve(address).resource].purity != Purity::none;
    };
    return std::ranges::any_of(
        taps, [&](const Tap& tap) { return std::ranges::any_of(addressesOf(addresses.layout(), tap), isPure); });
}

}  // namespace

/// A frame that is ready to submit.
struct DeclaredFrame {
    Graph graph;
    Continuity next;
    FrameResult result;
    std::vector<PendingTap> taps;
    bool showsWarmth = false;  // a tap could tell whether a pure cache was made in this frame
};

class Renderer::Implementation {
public:
    explicit Implementation(std::shared_ptr<gpu::Device> device) : device_(std::move(device)), executor_(device_) {}

    PendingFrame render(const FrameRequest& request) {
        Continuity before = afterLast_;
        PendingFrame frame = submit(request, before, false);
        beforeLast_ = std::move(before);
        lastRequest_ = request;
        return frame;
    }

    PendingFrame repeat(std::vector<Tap> taps) {
        if (!lastRequest_)
            fail(ErrorKind::notFound, "The session has no frame yet; try again once it has rendered one.");
        FrameRequest request = *lastRequest_;
        request.taps = std::move(taps);
        return submit(request, beforeLast_, true);
    }

    std::shared_ptr<const FrameDescription> describe(const FrameRequest& request) {
        executor_.waitForTurn();
        const DeclaredFrame frame = declare(request, afterLast_, true);
        expect(frame.next.scene);
        return frame.result.description;
    }

    uint listNodes(const FrameRequest& request, const NodeQuery& query, const NodeVisitor& visit) {
        const std::shared_ptr<StagedScene> scene = stage(request, {afterLast_.scene, upcoming_}, true);
        expect(scene);
        scene->pose.animate(scene->clipNamed(request.clip), request.time);
        return render::listNodes(*scene, query, visit);
    }

    CompiledShaders compileAhead(const FrameRequest& request, uint most) {
        executor_.waitForTurn();
        const DeclaredFrame frame = declare(request, afterLast_, true);
        expect(frame.next.scene);
        return precompiler_.compile(device_, frame.graph, most);
    }

    uint64_t deviceBytes() const { return executor_.deviceBytes(); }

private:
    void expect(const std::shared_ptr<StagedScene>& scene) {
        if (std::exchange(upcoming_, scene) != scene) precompiler_ = {};
    }

    DeclaredFrame declareToRun(const FrameRequest& request, const Continuity& before, bool rehearsal);
    DeclaredFrame declare(const FrameRequest& request, const Continuity& before, bool rehearsal);
    PendingFrame submit(const FrameRequest& request, const Continuity& before, bool rehearsal);
    std::shared_ptr<const FrameDescription> description(const Continuity& frame, const FrameLayout& layout);

    std::shared_ptr<gpu::Device> device_;
    Executor executor_;
    std::optional<FrameRequest> lastRequest_;
    Continuity beforeLast_;
    Continuity afterLast_;
    std::shared_ptr<const FrameDescription> description_;
    std::optional<Addresses> addresses_;  // of the last graph that was declared
    Precompiler precompiler_;
    std::shared_ptr<StagedScene> upcoming_;  // what precompiler_ knows, kept so that it is laid out only once
};

DeclaredFrame Renderer::Implementation::declare(const FrameRequest& request, const Continuity& before, bool rehearsal) {
    validateFrameSize(request.size);
    if (!(std::abs(request.time) <= kLatestTime)) {
        fail(ErrorKind::invalidArgument, "The time is {}; give a number of seconds up to {:g}.", request.time,
             kLatestTime);
    }
    const Pipeline& pipeline = pipelineNamed(request.pipeline);
    const std::shared_ptr<StagedScene> scene = stage(request, {afterLast_.scene, upcoming_});
    const Clip* clip = scene->clipNamed(request.clip);
    scene->pose.animate(clip, request.time);
    const Settings settings =
        settingsInForce(request.settings.watched(), *scene->layout, request.environment != nullptr);
    const Camera camera = scene->camera(request, settings);
    const float lightUnit = lightUnits(*scene->layout, settings, request.environment != nullptr).frame;
    ViewSetup view{.viewFromWorld = scene->viewFromDeviceWorld(camera),
                   .clipFromView = camera.clipFromView,
                   .size = request.size,
                   .emissionScale = 1 / lightUnit,
                   .cutPlane = cutPlane(settings, *scene->layout)};

    Continuity next{.scene = scene,
                    .pipeline = &pipeline,
                    .last = LastFrame{.size = request.size,
                                      .clipFromWorld = view.clipFromView * view.viewFromWorld,
                                      .cutPlane = view.cutPlane,
                                      .time = request.time,
                                      .settings = settings,
                                      .environment = request.environment,
                                      .clip = clip,
                                      .overrides = scene->pose.nodes().overrides()},
                    .shaderRevision = gpu::shaderEdits().revision()};
    Handover handover = handOver(before, next, request);
    const LastFrame& now = *next.last;
    view.frameIndex = now.index;
    view.previousClipFromWorld = handover.previousClipFromWorld;

    DeclaredFrame declared{.graph = Graph(std::move(handover.memory), handover.cut)};
    Graph& graph = declared.graph;
    graph.setRadianceUnit(lightUnit);
    Frame frame{.graph = graph,
                .settings = settings,
                .device = device_,
                .scene = *scene->layout,
                .pose = scene->pose,
                .environment = request.environment,
                .view = View(graph, view),
                .outputSize = request.size,
                .quality = settings[kQuality].value_or(device_->info().isCpu ? Quality::medium : Quality::high),
                .time = request.time,
                .seconds = request.frameSeconds,
                .index = now.index,
                .stillFrames = now.stillFrames,
                .exact = request.exact,
                .framesToCome = request.framesToCome,
                .rehearsal = rehearsal,
                .surfacesOnly = wantsOnlySurfaces(request),
                .motionTarget = handover.motionTarget ? &*handover.motionTarget : nullptr};
    graph.keep(pipeline.declare(frame));
    if (request.tapsOnly) graph.serveOnlyTaps();
    graph.retain(scene);
    for (const std::string& error : gpu::shaderEdits().errors()) graph.report().warnings.push_back(error);

    if (!addresses_ || !addresses_->fit(graph)) addresses_ = Addresses(graph);
    const Addresses& addresses = *addresses_;
    declared.showsWarmth = request.fresh && before.scene && tapsPureResource(graph, addresses, request.taps);
    declared.taps =
        attachTaps(graph, addresses, request.taps,
                   device_->info().takes(gpu::OptionalPath::deviceConversion) ? Decoding::onDevice : Decoding::onHost);
    declared.next = std::move(next);
    declared.result = {.description = description(declared.next, addresses.layout()),
                       .scene = scene->scene,
                       .size = request.size,
                       .camera = camera,
                       .time = request.time};
    return declared;
}

DeclaredFrame Renderer::Implementation::declareToRun(const FrameRequest& request, const Continuity& before,
                                                     bool rehearsal) {
    DeclaredFrame frame = declare(request, before, rehearsal);
    expect(frame.next.scene);
    if (frame.showsWarmth) frame = declare(request, {}, rehearsal);
    if (wantsOnlySurfaces(request) && !request.brief) {
        // Still list the whole pipeline, but wait for none of its background work.
        FrameRequest whole = request;
        whole.tapsOnly = whole.exact = false;
        whole.taps.clear();
        frame.result.description = declare(whole, before, true).result.description;
    }
    return frame;
}

std::shared_ptr<const FrameDescription> Renderer::Implementation::description(const Continuity& frame,
                                                                              const FrameLayout& layout) {
    const bool same = description_ && frame.scene == afterLast_.scene && frame.pipeline == afterLast_.pipeline &&
                      frame.last->settings == afterLast_.last->settings && layout == description_->layout;
    if (same) return description_;
    return std::make_shared<FrameDescription>(FrameDescription{frame.scene->summary(), frame.pipeline->name,
                                                               frame.last->settings.texts(), layout,
                                                               frame.last->settings.unread()});
}

PendingFrame Renderer::Implementation::submit(const FrameRequest& request, const Continuity& before, bool rehearsal) {
    executor_.waitForTurn();
    const auto start = std::chrono::steady_clock::now();
    DeclaredFrame frame = declareToRun(request, before, rehearsal);
    PendingGraph submitted;
    try {
        submitted = executor_.submit(frame.graph);
    } catch (...) {
        beforeLast_ = afterLast_ = {};
        throw;
    }
    afterLast_ = std::move(frame.next);
    afterLast_.memory = frame.graph.memory();
    description_ = frame.result.description;
    frame.result.recordMilliseconds =
        std::chrono::duration<float, std::milli>(std::chrono::steady_clock::now() - start).count();

    return [submitted, result = std::move(frame.result), taps = std::move(frame.taps)]() mutable {
        GraphResult done = std::exchange(submitted, nullptr)();
        for (const PassInfo& pass : result.description->layout.passes) {
            result.passMilliseconds.push_back(done.passMilliseconds[pass.name]);
        }
        result.statistics = std::move(done.report.statistics);
        result.warnings = std::move(done.report.warnings);
        result.converged = done.report.converged;
        for (const PendingTap& tap : std::exchange(taps, {})) result.taps.push_back(tap());
        return std::move(result);
    };
}

Renderer::Renderer(std::shared_ptr<gpu::Device> device)
    : implementation_(std::make_unique<Implementation>(std::move(device))) {}

Renderer::~Renderer() = default;

PendingFrame Renderer::render(const FrameRequest& request) {
    return implementation_->render(request);
}

PendingFrame Renderer::repeat(std::vector<Tap> taps) {
    return implementation_->repeat(std::move(taps));
}

std::shared_ptr<const FrameDescription> Renderer::describe(const FrameRequest& request) {
    return implementation_->describe(request);
}

uint Renderer::listNodes(const FrameRequest& request, const NodeQuery& query, const NodeVisitor& visit) {
    return implementation_->listNodes(request, query, visit);
}

CompiledShaders Renderer::compileAhead(const FrameRequest& request, uint most) {
    return implementation_->compileAhead(request, most);
}

uint64_t Renderer::deviceBytes() const {
    return implementation_->deviceBytes();
}

bool needsOnlySurfaces(std::span<const Tap> taps) {
    return std::ranges::all_of(taps, isSurfaceBuffer, &Tap::address);
}

std::vector<std::string> pipelineNames() {
    std::vector<std::string> names;
    for (const Pipeline& pipeline : pipelines()) names.emplace_back(pipeline.name);
    return names;
}

std::vector<QualityStep> qualitySteps(std::string_view pipeline, double streamScale) {
    return pipelineNamed(pipeline).qualitySteps(streamScale);
}

}  // namespace farframe::render
