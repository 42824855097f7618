#include "render/passes/indirect/probes/light/probes.h"

#include <algorithm>

#include "render/passes/indirect/probes/light/probe_store.h"

namespace farframe::render {
namespace {

const Setting<bool> kProbes{
    "probes", true, "Captures how the scene hides the sky and bounces light. Off, rooms are lit as if outdoors."};
const Setting<std::optional<int>> kProbeCount{
    "probes.count",
    kAuto,
    {64, 100000},
    "The most probes to place. More show finer changes of light, and take longer. Auto goes by the triangles."};

// While the sun keeps moving, lighting the probes again in every frame would cost more than the frames.
constexpr uint kFramesBetweenProbeSets = 8;

struct SessionProbes {
    std::shared_ptr<ProbeSet> shown;
    std::shared_ptr<ProbeSet> awaited;
    uint framesToWait = 0;
};

uint probeBudget(const Frame& frame) {
    return frame.settings[kProbeCount].value_or(std::clamp<uint64_t>(frame.scene.triangles / 4, 1000, 16000));
}

std::shared_ptr<ProbeSet> findProbeSet(const Frame& frame, const ProbeConditions& conditions) {
    return frame.scene.worker<ProbeStore>([&] { return ProbeStore(frame.device, frame.scene); }).find(conditions);
}

/// What a live frame shows was settled by the frame before it, so that repeating it gives the same picture.
std::shared_ptr<ProbeSet> probeSetToShow(const Frame& frame, const ProbeConditions& wanted) {
    auto& session = frame.graph.state<SessionProbes>("probes");
    if (session.framesToWait > 0) --session.framesToWait;
    if (session.shown && session.shown->conditions() == wanted) {
        session.awaited = nullptr;
        return session.shown;
    }
    if (frame.exact) return session.shown = findProbeSet(frame, wanted);

    frame.graph.report().converged = false;
    std::shared_ptr<ProbeSet> shown = session.shown;
    if (frame.rehearsal || session.framesToWait > 0) return shown;
    if (!session.awaited) session.awaited = findProbeSet(frame, wanted);
    if (session.awaited->isTraced()) session = {session.awaited, nullptr, kFramesBetweenProbeSets};
    return shown;
}

}  // namespace

void Probes::bind(Pass& pass) const {
    const bool hasCubes = lit && lit->cubes;
    pass.constant("kHasProbes", lit.has_value())
        .constant("kHasLocalCubes", hasCubes)
        .use(environment)
        .read("Grid", lit ? std::optional(lit->grid) : std::nullopt)
        .read("packedProbes", lit ? std::optional(lit->packed) : std::nullopt)
        .read("CubeSites", lit ? std::optional(lit->cubeSites) : std::nullopt)
        .read("reflectionCubes", hasCubes ? lit->cubes : environment.specular, kTrilinear);
}

Probes updateProbes(const Frame& frame, const Sunlight& sunlight, const EnvironmentLight& environment) {
    if (!frame.settings[kProbes] || environment.intensity == 0) return {environment};
    const std::shared_ptr<ProbeSet> set =
        probeSetToShow(frame, {probeBudget(frame), sunlight.lights, frame.environment});
    if (!set || !set->traced().capture) return {environment};

    const ProbeCapture& capture = *set->traced().capture;
    std::map<std::string, double>& statistics = frame.graph.report().statistics;
    statistics["probes.count"] = capture.grid.count;
    statistics["probes.surfels"] = static_cast<double>(capture.surfels.size());
    statistics["probes.cubes"] = static_cast<double>(capture.cubes.size() - 1);
    return {environment, lightProbes(frame, set)};
}

}  // namespace farframe::render
