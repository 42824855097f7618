#include "render/passes/camera/exposure/exposure.h"

#include <cmath>

#include "render/passes/camera/exposure/params.h"
#include "render/passes/camera/exposure/shaders.h"
#include "render/passes/lights/light_settings.h"
#include "render/passes/lights/light_units.h"
#include "render/passes/shading/background.h"

namespace farframe::render {
namespace {

enum class Metering { center, average, spot };

const Setting<float> kExposureCompensation{
    "exposure.compensation", 0, {-8, 8}, "Stops that are added to the automatic exposure."};
const Setting<Metering> kMetering{
    "exposure.metering",
    Metering::center,
    {"center", "average", "spot"},
    "What automatic exposure looks at: mostly the centre, all of the picture alike, or the centre alone."};
const Setting<float> kAdaptationSeconds{
    "exposure.adaptation_seconds", 0.4F, {0, 10}, "The time in which automatic exposure goes 63% of its way."};

/// Exposure only ever nears its target, and jitter keeps that moving. A view at rest has to stop it to converge.
/// It stops on the target, so that what a view comes to rest at does not depend on how it got there.
struct Settling {
    uint calmFrames = 0;  // in a row, that showed the same
    float calmSeconds = 0;
    bool close = false;  // the next frame goes the rest of the way
    bool done = false;
};

constexpr float kSettledStops = 0.04F;
constexpr float kMostTimeConstants = 6;
/// One frame to be metered, and two for the result to reach the host.
constexpr uint kMeteringDelay = 3;

/// About the day sky's. A sky that is left out, or far darker than the scene's lights, is metered as this: else a
/// small subject before it would be brightened until it burns out.
constexpr float kMeteredSkyLuminance = 0.35F;

Settling& exposureSettling(const Frame& frame) {
    auto& settling = frame.graph.state<Settling>("white_point");
    if (frame.stillFrames == 0) settling = {};
    return settling;
}

void adaptExposure(const Frame& frame, const Exposure& exposure, const Image& luminance, float approach) {
    Graph& graph = frame.graph;
    const Image table = graph.image("metering_table", {Format::r8, uvec2(kMeterCells)},
                                    {"How much each part of the picture counts.", {fractionField("weight")}});
    const Buffer histogram = graph.table<uint>(
        "histogram", kHistogramBins,
        {"The metering weight, in 255ths, by luminance: row i starts at 2 ^ (i / 4 - 16). Row 0 is black, and ignored.",
         {{.name = "weight", .encoding = Encoding::integer, .look = Look::bars}}});
    graph.pass("white_point", shaders::metering_table)
        .about("Finds the white point and the exposure from a weighted histogram of the last frame's luminance.")
        .write("weight", table)
        .push(frame.settings[kMetering] == Metering::center ? 2.5F
              : frame.settings[kMetering] == Metering::spot ? 100.0F
                                                            : 0.0F)
        .dispatch();

    const std::optional<float> manual = manualExposure(frame.settings);
    const float unitStops = std::log2(lightUnits(frame).frame);
    graph.pass("white_point", shaders::white_point)
        .read("luminances", luminance)
        .read("weights", table)
        .read("Previous", exposure.state.previous)
        .write("Histogram", histogram)
        .write("Current", exposure.state.current)
        .push(manual ? WhitePointParams{*manual + unitStops, 0, 1, 0}
                     : WhitePointParams{frame.settings[kExposureCompensation], 1, approach, std::abs(unitStops)})
        .dispatchGroups(1);
}

void settleExposure(const Frame& frame, const Exposure& exposure) {
    FrameReport& report = frame.graph.report();
    const std::shared_ptr<const HostCopy> arrived = frame.graph.arrived("exposure");
    frame.graph.readBack("exposure", exposure.state.current);

    Settling& settling = exposureSettling(frame);
    if (!report.converged) {
        settling = {};  // the next frame may show another picture, and is the first that counts
        return;
    }
    settling.done = settling.close;
    if (arrived && settling.calmFrames >= kMeteringDelay) {
        const ExposureState& state = arrived->as<ExposureState>()[0];
        settling.close |= std::abs(state.stops - state.targetStops) < kSettledStops ||
                          settling.calmSeconds > kMostTimeConstants * frame.settings[kAdaptationSeconds];
    }
    ++settling.calmFrames;
    settling.calmSeconds += frame.seconds;
    report.converged &= settling.done;
}

}  // namespace

Exposure whitePoint(const Frame& frame) {
    const Exposure exposure{
        frame.graph.history("luminance", {Format::r32f, uvec2(kMeterCells)},
                            {"The picture's luminance on a coarse grid.", {realField("luminance", 1, "log2")}}),
        frame.graph.historyTable<ExposureState>(
            "exposure", 1,
            {"The factor on radiance and its target; the luminance that 95% of the picture is below, and the mean one. "
             "All are for radiance in `lights.unit`.",
             {realField("scale"), realField("exposure", 1, "stops"), realField("target", 1, "stops"),
              realField("white_point", 1, "linear radiance"), realField("midtone", 1, "linear radiance")}})};
    const float timeConstant = frame.settings[kAdaptationSeconds];
    if (exposure.luminance.valid) {
        const Settling& settling = exposureSettling(frame);
        const float approach = timeConstant > 0 && !settling.close ? 1 - std::exp(-frame.seconds / timeConstant) : 1;
        adaptExposure(frame, exposure, exposure.luminance.previous, settling.done ? 0 : approach);
    }
    return exposure;
}

void meterLuminance(const Frame& frame, const Exposure& exposure, const Image& hdr, const Image& depthStencil) {
    const float unit = lightUnits(frame).frame;
    const bool standsInForSky = unit > 1 || background(frame) != Background::sky;
    frame.graph.pass("luminance", shaders::luminance)
        .about("Reduces the frame to a grid of luminances, from which the next frame takes its exposure.")
        .read("hdr", hdr)
        .read("deviceDepth", depthStencil)
        .write("stops", exposure.luminance.current)
        .push(standsInForSky ? kMeteredSkyLuminance : 0)
        .dispatch();
    if (!exposure.luminance.valid) adaptExposure(frame, exposure, exposure.luminance.current, 1);

    frame.graph.report(exposure.state.current, [unit](const HostCopy& copy, FrameReport& report) {
        report.statistics["white_point.exposure"] = copy.as<ExposureState>()[0].stops - std::log2(unit);
    });
    // An exact frame of a still view was exposed right from its first frame on.
    if (!manualExposure(frame.settings) && !frame.exact) settleExposure(frame, exposure);
}

float exposureCompensation(const Settings& settings) {
    return settings[kExposureCompensation];
}

}  // namespace farframe::render
