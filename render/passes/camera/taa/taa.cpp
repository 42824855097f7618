#include "render/passes/camera/taa/taa.h"

#include <algorithm>

#include "render/passes/camera/matte/matte.h"
#include "render/passes/camera/picture.h"
#include "render/passes/camera/taa/params.h"
#include "render/passes/camera/taa/shaders.h"

namespace farframe::render {
namespace {

const Setting<float> kTaaBlend{
    "taa.blend",
    0.125F,
    {0.02, 1},
    "The share of each new frame while anything moves. Less is calmer, and more follows changes sooner."};
const Setting<std::optional<int>> kTaaStillSamples{
    "taa.still_samples", kAuto, {4, 64}, "How many frames a view at rest gathers. Auto goes by the quality."};

/// Rounding would eat the share of any more.
constexpr uint kMostTaaSamples = 64;
/// While other passes still change a view at rest, its history counts as this many samples at most.
constexpr uint kUnsettledTaaSamples = 3;

/// How many frames of the view at rest the history holds.
uint& gatheredSamples(const Frame& frame) {
    uint& samples = frame.graph.state<uint>("taa");
    if (frame.stillFrames == 0) samples = 0;
    return samples;
}

uint wantedSamples(const Frame& frame) {
    return frame.settings[kTaaStillSamples].value_or(frame.byQuality(8, 16, 32));
}

/// How this frame joins the history.
struct TaaBlend {
    float share = 1;
    bool resting = false;
    bool trusted = false;  // the history shows the very same picture
};

TaaBlend countSample(const Frame& frame, bool hasHistory) {
    FrameReport& report = frame.graph.report();
    uint& samples = gatheredSamples(frame);
    if (!hasHistory) samples = 0;
    if (!report.converged) samples = std::min(samples, kUnsettledTaaSamples);

    TaaBlend blend{.share = frame.settings[kTaaBlend], .resting = frame.stillFrames > 0};
    const bool complete = !frame.framesToCome && samples >= wantedSamples(frame);
    if (blend.resting) {
        blend.share = complete ? 0 : 1.0F / static_cast<float>(std::min(samples + 1, kMostTaaSamples));
        // The frames of a dump are all alike. A live view may have come to rest with stale history.
        blend.trusted = report.converged && hasHistory && (samples > 1 || frame.stillFrames == frame.index);
    }
    if (!complete) ++samples;
    report.statistics["taa.samples"] = samples;
    report.converged &= samples >= wantedSamples(frame);
    return blend;
}

/// All that the resolve needs to know of a pixel's neighbours, worked out once at the view's size.
struct TaaGuide {
    Image motion, low, high;

    void bind(Pass& pass) const { pass.read("motions", motion).read("lows", low).read("highs", high); }
};

TaaGuide guideTaa(const Frame& frame, const Image& color, uint gathered, const Motion& motion,
                  const TaaGuideParams& params) {
    const bool displayed = gathered == kTaaOfPicture;
    const auto bound = [&](std::string_view name, std::string description, std::string fourth) {
        const Field limit = displayed                 ? pictureMeaning().fields[0]
                            : gathered == kTaaOfLayer ? fractionField("srgb", 3)
                                                      : radianceField();
        return frame.image(name, displayed ? Format::rgba8 : Format::rgba16f,
                           {std::move(description), {limit, fractionField(std::move(fourth))}});
    };
    const Field motionField{.name = "motion", .components = 2, .unit = "output pixels", .look = Look::vector};
    const TaaGuide guide{
        frame.image("taa_motion", Format::rg16f,
                    {"The motion of the nearest surface around each pixel, so that edges go with what is in front.",
                     {motionField}}),
        bound("taa_low", "The least colour that history may have here, and the share that the new frame gets.",
              "share"),
        bound("taa_high", "The greatest colour that history may have here, and 1 where there is no history.",
              "rejected")};
    const History<Image> surfaces = frame.graph.history(
        "taa_surfaces", {Format::rgba16f, frame.view.extent()},
        {"Motion, and the scene's radius over the depth here and around: the next frame tells by them what was hidden.",
         {motionField, realField("nearness"), realField("greatest_nearness")}});

    frame.graph.pass("taa", shaders::taa_guide)
        .about("Blends jittered samples into the reprojected history, where that still fits what is around them.")
        .use(motion)
        .read("colors", color)
        .read("previousSurfaces", surfaces.previous)
        .write("motion", guide.motion)
        .write("low", guide.low)
        .write("high", guide.high)
        .write("surface", surfaces.current)
        .constant("kDistorts", params.lens.distortion != 0)
        .push(params)
        .dispatch();
    return guide;
}

Image gatherSamples(const Frame& frame, const Image& color, const Motion& motion, const History<Image>& history,
                    const LensFlaws& lens, const std::optional<Buffer>& exposure) {
    const TaaBlend blend = countSample(frame, history.valid);
    const uint gathered = exposure ? kTaaOfRadiance : color.desc.format == Format::rgba8 ? kTaaOfPicture : kTaaOfLayer;
    const TaaGuide guide = guideTaa(frame, color, gathered, motion,
                                    {.lens = lens,
                                     .outputSize = frame.outputSize,
                                     .leastShare = blend.share,
                                     .movingShare = std::min(2 * blend.share, 1.0F),
                                     .sceneRadius = frame.scene.bounds.radius(),
                                     .moves = motion.any,
                                     .hasHistory = history.valid});

    // The kernel narrows with the root of the scale: to one output pixel, samples would be too rare to follow motion.
    const float scale = frame.view.size.y / static_cast<float>(frame.outputSize.y);
    frame.graph.pass("taa", shaders::taa_resolve)
        .use(guide)
        .read("colors", color, kBilinear)
        .read("history", history.previous, kBilinear)
        .read("Exposure", exposure)
        .write("resolved", history.current)
        .constant("kGathered", gathered)
        .constant("kDistorts", lens.distortion != 0)
        .constant("kHistory", blend.trusted ? kTaaTrusted : frame.byQuality(kTaaBilinear, kTaaCubic, kTaaCubic))
        .push(TaaResolveParams{.lens = lens,
                               .inverseOutputSize = 1.0F / vec2(frame.outputSize),
                               .viewSize = frame.view.size,
                               .inverseViewSize = frame.view.inverseSize,
                               .jitter = frame.view.jitter,
                               .falloff = blend.resting ? 0 : 0.75F / scale,
                               .sharpness = scale})
        .dispatch();
    return history.current;
}

}  // namespace

vec2 taaJitter(const Frame& frame) {
    const double wanted = wantedSamples(frame);
    double index = frame.stillFrames == 0 ? frame.index : wanted - 1 - frame.stillFrames;
    if (gatheredSamples(frame) + 1 >= wanted) index = 0;
    if (frame.framesToCome) index = *frame.framesToCome;
    return r2Sequence(index, 0.5) - 0.5;  // point 0 is the centre
}

Image taaOfRadiance(const Frame& frame, const Image& hdr, const Motion& motion, const Exposure& exposure) {
    const History<Image> history =
        frame.graph.history("taa", {Format::rgba16f, frame.outputSize},
                            {"Radiance gathered over frames, at the output's size.", {radianceField()}});
    return gatherSamples(frame, hdr, motion, history, LensFlaws{}, exposure.state.current);
}

Image taaOfPicture(const Frame& frame, const Image& picture, const Motion& motion, const LensFlaws& lens) {
    const History<Image> history = frame.graph.history("final", {Format::rgba8, frame.outputSize}, pictureMeaning());
    return gatherSamples(frame, picture, motion, history, lens, std::nullopt);
}

Image taaOfLayer(const Frame& frame, const Image& layer, const Motion& motion, const LensFlaws& lens) {
    const History<Image> history =
        frame.graph.history("taa_layer", {Format::rgba16f, frame.outputSize},
                            layerMeaning("`layer`, gathered over frames, at the output's size."));
    return gatherSamples(frame, layer, motion, history, lens, std::nullopt);
}

}  // namespace farframe::render
