#include "render/passes/indirect/probes/light/probes.h"

#include <algorithm>
#include <utility>

#include "render/passes/indirect/probes/light/probe_store.h"
#include "render/passes/lights/light_units.h"
#include "render/passes/survey/scene_shape.h"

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
    return frame.settings[kProbeCount].value_or(
        std::clamp<uint64_t>(frame.scene.withoutEdits().triangles / 4, 1000, 16000));
}

std::shared_ptr<ProbeSet> findProbeSet(const Frame& frame, const ProbeConditions& conditions) {
    const SceneLayout& layout = frame.scene.withoutEdits();
    return layout.worker<ProbeStore>([&] { return ProbeStore(frame.device, layout); }).find(conditions);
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

bool isUnderRoof(const Frame& frame) {
    const Bounds& bounds = frame.scene.bounds;
    return glm::clamp(frame.view.eye, bounds.min, bounds.max) == frame.view.eye &&
           sceneShape(frame.scene, frame.settings).hasRoof;
}

ProbeConditions conditionsOf(const Frame& frame, const Sunlight& sunlight) {
    const float unit = lightUnits(frame).frame;
    const auto isUnlit = [](const Batch& batch) { return (batch.features & kFeatureUnlit) != 0; };
    ProbeConditions conditions{probeBudget(frame), sunlight.lights, skySource(frame),
                               unit != 1 && std::ranges::any_of(frame.scene.batches, isUnlit) ? unit : 1};
    struct Place {};
    conditions.place = frame.scene.withoutEdits().derived<Place>([] { return Place{}; });
    for (DirectionalLight& sun : conditions.suns) sun.irradiance *= unit;
    return conditions;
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
    // With no indirect light, the capture only serves to keep the sun out of closed rooms.
    const bool lights = environment.intensity > 0;
    if (!frame.settings[kProbes] || (!lights && (sunlight.lights[0].irradiance == vec3(0) || !isUnderRoof(frame))))
        return {environment};
    const std::shared_ptr<ProbeSet> set = probeSetToShow(frame, conditionsOf(frame, sunlight));
    if (!set || !set->traced().capture) return {environment};
    if (!lights) return {.environment = environment, .capture = set->traced().capture};

    const ProbeCapture& capture = *set->traced().capture;
    std::map<std::string, double>& statistics = frame.graph.report().statistics;
    statistics["probes.count"] = capture.grid.count;
    statistics["probes.surfels"] = static_cast<double>(capture.surfels.size());
    statistics["probes.cubes"] = static_cast<double>(capture.cubes.size() - 1);
    return {environment, lightProbes(frame, set), set->traced().capture};
}

Probes withoutDaylight(const Frame& frame, const Sunlight& sunlight, Probes probes) {
    if (!probes.lit || !std::exchange(probes.hasDaylight, false)) return probes;
    const Graph::Scope scope(frame.graph, "sealed");
    ProbeConditions conditions = conditionsOf(frame, sunlight);
    conditions.sky = {.kind = kNoSky, .scale = conditions.sky.scale};
    const std::shared_ptr<ProbeSet> set = probeSetToShow(frame, conditions);
    if (set && set->traced().capture) probes.lit = lightProbes(frame, set);
    probes.environment = environmentLight(frame, sunlight, conditions.sky);
    return probes;
}

}  // namespace farframe::render
