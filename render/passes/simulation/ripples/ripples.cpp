#include "render/passes/simulation/ripples/ripples.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "render/passes/simulation/emission.h"
#include "render/passes/simulation/ripples/ponds.h"
#include "render/passes/simulation/ripples/shaders.h"

namespace farframe::render {
namespace {

const Setting<std::optional<float>> kRippleSpeed{
    "ripples.speed",
    kAuto,
    {1e-9, 1e9},
    "How fast waves spread, in scene units a second, up to half the water's width. Auto is 0.15 of that width."};
const Setting<float> kRippleDecay{
    "ripples.decay", 1.6F, {0.1, 3}, "The seconds in which a wave's height falls to 1/e, besides its spreading."};
const Setting<float> kRippleStrength{"ripples.strength", 1, {0, 4}, "Scales the dent that a drip makes."};

constexpr float kUsualWidthsPerSecond = 0.15F;
constexpr float kMostWidthsPerSecond = 0.5F;
// Past sqrt(3) / 2 cells a step, the scheme is unstable.
constexpr double kMostCellsPerStep = 0.8;
constexpr double kFewestStepsPerSecond = 20;
// What is older than this many decay times is too faint to miss.
constexpr double kRememberedDecays = 3;
constexpr int64_t kMostSplashesPerStep = 8;  // of one emitter
constexpr float kSmallestSplashCells = 2.8F;
constexpr float kSplashDepthOverRadius = 1.8F;

/// All that decides the waves, apart from the time.
struct WaveRules {
    uint cells = 0;                      // along a pond's longer side
    std::vector<float> widthsPerSecond;  // by pond
    double stepsPerSecond = 0;
    float decay = 0;
    float strength = 0;

    bool operator==(const WaveRules&) const = default;
};

struct WaveClock {
    WaveRules rules;
    int64_t step = 0;
};

WaveRules waveRules(const Frame& frame, const std::vector<Pond>& ponds) {
    WaveRules rules{.cells = frame.byQuality(96U, 128U, 192U),
                    .decay = frame.settings[kRippleDecay],
                    .strength = frame.settings[kRippleStrength]};
    const std::optional<float> speed = frame.settings[kRippleSpeed];
    for (const Pond& pond : ponds) {
        rules.widthsPerSecond.push_back(speed ? std::min(*speed / pond.width(), kMostWidthsPerSecond)
                                              : kUsualWidthsPerSecond);
    }
    const double cellsPerSecond = double{std::ranges::max(rules.widthsPerSecond)} * rules.cells;
    rules.stepsPerSecond = std::max(cellsPerSecond / kMostCellsPerStep, kFewestStepsPerSecond);
    return rules;
}

/// The drips that reach the pond during a step. They fall from where their emitter is now.
std::vector<Splash> splashesOf(const Frame& frame, const WaveRules& rules, const Pond& pond, int64_t step) {
    const float cellsPerUnit = static_cast<float>(rules.cells) / pond.width();
    const auto leftAt = [&](int64_t at) { return static_cast<double>(at) / rules.stepsPerSecond - kDripFallSeconds; };
    std::vector<Splash> splashes;
    for (const uint node : pond.drippers) {
        const Emitter& emitter = *frame.scene.scene->data().nodes[node].emitter;
        const Births births = bornBetween(emitter.rate, leftAt(step - 1), leftAt(step));
        const float radius = glm::clamp(2 * emitter.size * cellsPerUnit, kSmallestSplashCells, float(rules.cells));
        for (int64_t drip = std::max(births.first, births.end - kMostSplashesPerStep); drip < births.end; ++drip) {
            const vec3 start =
                vec3(frame.pose.worldFromNode(node)[3]) + offsetOnDisc(emitter, birthRandoms(node, drip));
            const vec3 cell = (start - pond.bounds.min) * cellsPerUnit;
            splashes.push_back({{cell.x, cell.z}, radius, rules.strength * kSplashDepthOverRadius * radius});
        }
    }
    return splashes;
}

void stepWaves(const Frame& frame, const WaveRules& rules, int64_t step, const Image& before, const Image& after) {
    const std::vector<Pond>& ponds = pondsOf(frame.scene).all;
    for (uint layer = 0; layer < ponds.size(); ++layer) {
        const Pond& pond = ponds[layer];
        const std::vector<Splash> splashes = splashesOf(frame, rules, pond, step);
        const vec2 share = vec2(pond.bounds.size().x, pond.bounds.size().z) / pond.width();
        const double courant = double{rules.widthsPerSecond[layer]} * rules.cells / rules.stepsPerSecond;
        frame.graph.pass("ripples", shaders::wave_step)
            .read("before", before)
            .read("Splashes", frame.graph.upload(splashes))
            .write("after", after)
            .constant("kHasSplashes", !splashes.empty())
            .push(WaveStep{.cells = glm::max(glm::ceil(share * static_cast<float>(rules.cells)), 1.0F),
                           .layer = layer,
                           .courantSquared = static_cast<float>(courant * courant),
                           .kept = static_cast<float>(std::exp(-1 / (rules.stepsPerSecond * rules.decay))),
                           .splashes = static_cast<uint>(splashes.size())})
            .dispatch();
    }
}

/// Gives the heights after `lastStep`.
Image advanceWaves(const Frame& frame, const WaveRules& rules, int64_t lastStep, uint ponds) {
    Graph& graph = frame.graph;
    const ImageDesc desc{.format = Format::rg32f, .size = uvec2(rules.cells), .layers = ponds};
    const History<Image> heights =
        graph.history("wave_heights", desc,
                      {"For each pond, the water's height after the last step and the one before.",
                       {realField("height", 1, "cells"), realField("earlier_height", 1, "cells")}});
    const WaveClock clock = std::exchange(graph.state<WaveClock>("wave_clock"), {rules, lastStep});
    const auto remembered = static_cast<int64_t>(kRememberedDecays * rules.decay * rules.stepsPerSecond);
    const bool goesOn =
        heights.valid && clock.rules == rules && clock.step <= lastStep && lastStep - clock.step <= remembered;

    // Steps go to and fro between two images, and the last must end in the history.
    const std::array<Image, 2> targets{heights.current, graph.image({}, desc, {})};
    int64_t step = goesOn ? clock.step : lastStep - remembered;
    Image latest = goesOn ? heights.previous : targets[remembered % 2];
    if (!goesOn) graph.pass("ripples").fill(latest);
    if (step == lastStep) graph.pass("ripples").copy(latest, heights.current);
    while (++step <= lastStep) {
        const Image& target = targets[(lastStep - step) % 2];
        stepWaves(frame, rules, step, std::exchange(latest, target), target);
    }
    return heights.current;
}

}  // namespace

Ripples simulateRipples(const Frame& frame) {
    Graph& graph = frame.graph;
    const auto& [ponds, overflowed] = pondsOf(frame.scene);
    if (ponds.empty()) return {};
    if (overflowed) {
        graph.report().warnings.push_back(fmt::format(
            "Drips fall into more than {0} meshes of water, and only the first {0} have waves; join some of them.",
            kMaxPonds));
    }

    const WaveRules rules = waveRules(frame, ponds);
    const double steps = frame.time * rules.stepsPerSecond;
    const Image heights = advanceWaves(frame, rules, static_cast<int64_t>(std::ceil(steps)), ponds.size());
    Ripples ripples{graph.image(
        "ripples", {.format = Format::rgba16f, .size = heights.size(), .layers = heights.desc.layers},
        {"For each pond, the waves at the frame's time. Square cells start at its corner, with x along +X and y along "
         "+Z, and span its longer side.",
         {realField("height", 1, "cells"), {.name = "slope", .components = 2, .look = Look::vector}}})};
    graph.pass("ripples", shaders::wave_surface)
        .about("Steps the wave equation on each pond that something drips into, and finds the slopes.")
        .read("heights", heights)
        .write("surface", *ripples.surface)
        .push(static_cast<float>(std::ceil(steps) - steps))
        .dispatch(rules.cells, rules.cells, ponds.size());

    for (size_t layer = 0; layer < ponds.size(); ++layer) {
        const Pond& pond = ponds[layer];
        ripples.places[pond.instance] = {
            {pond.bounds.min.x, pond.bounds.min.z}, 1 / pond.width(), static_cast<float>(layer)};
    }
    return ripples;
}

}  // namespace farframe::render
