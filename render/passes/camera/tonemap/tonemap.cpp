#include "render/passes/camera/tonemap/tonemap.h"

#include "render/passes/camera/tonemap/params.h"
#include "render/passes/camera/tonemap/shaders.h"
#include "render/passes/shading/background.h"

namespace farframe::render {
namespace {

enum class ToneCurveName { neutral, aces, reinhard, none };  // in the order of tone_curve.glsl

const Setting<ToneCurveName> kToneCurve{
    "tonemap.curve",
    ToneCurveName::neutral,
    {"neutral", "aces", "reinhard", "none"},
    "How radiance is fitted to the display: Khronos PBR Neutral, filmic ACES, Reinhard's curve, or plain clipping."};
const Setting<bool> kDither{"tonemap.dither", true, "Hides the steps of 8-bit colour under noise of half a step."};
const Setting<float> kLensDistortion{
    "lens.distortion",
    0,
    {-0.2, 0.2},
    "Bends straight lines outward like a barrel, or if negative inward. Only `final` is distorted."};
const Setting<float> kChromaticAberration{
    "lens.chromatic_aberration",
    0,
    {0, 0.02},
    "How much larger the red picture is than the green, and the green than the blue, as a share of its size."};

}  // namespace

ToneCurve::ToneCurve(const Frame& frame)
    : index(static_cast<uint>(frame.settings[kToneCurve])), dithers(frame.settings[kDither]) {}

LensFlaws lensFlaws(const Frame& frame) {
    return {2.0F * glm::normalize(vec2(frame.outputSize)), frame.settings[kLensDistortion],
            frame.settings[kChromaticAberration]};
}

void tonemap(const Frame& frame, const TonemapInputs& inputs, const Image& picture) {
    const std::optional<Bloom>& glare = inputs.bloom;
    frame.graph.pass("tonemap", shaders::tonemap)
        .about("Looks through the lens, adds bloom, exposes, and fits radiance to the display.")
        .use(inputs.exposure)
        .use(ToneCurve(frame))
        .read("radiance", inputs.radiance, kBilinear)
        .read("bloom", glare ? std::optional(glare->scattered) : std::nullopt, kBilinear)
        .read("mattes", inputs.matte, kBilinear)
        .write("picture", picture)
        .constant("kBackground", background(frame))
        .constant("kBloom", glare.has_value())
        .constant("kDistorts", inputs.lens.distortion != 0)
        .constant("kAberrates", inputs.lens.aberration != 0)
        .push(TonemapParams{inputs.lens, 1.0F / vec2(picture.size()), glare ? glare->share : 0, backgroundColor(frame)})
        .dispatch();
}

}  // namespace farframe::render
