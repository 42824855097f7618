#include "render/passes/indirect/ao/ao.h"

#include "render/passes/indirect/ao/params.h"
#include "render/passes/indirect/ao/shaders.h"

namespace farframe::render {
namespace {

enum class AoMethod { none, ssao, hbao };

const Setting<AoMethod> kAoMethod{
    "ao",
    AoMethod::hbao,
    {"none", "ssao", "hbao"},
    "Darkens indirect light in creases: from scattered points (SSAO) or from horizons (HBAO)."};
const Setting<std::optional<float>> kAoRadius{
    "ao.radius",
    kAuto,
    {1e-9, 1e9},
    "How far away a surface still occludes, in scene units. Auto goes by the scene's size."};
const Setting<float> kAoIntensity{
    "ao.intensity", 1, {0, 4}, "An exponent on the result; 1 is about what the geometry gives."};

constexpr uint kPyramidMips = 4;
constexpr float kRadiusShareOfScene = 0.07F;
// Close up, and in large scenes, the screen sets the limit: past it, most samples would land outside.
constexpr float kRadiusShareOfScreen = 0.1F;

}  // namespace

AmbientOcclusion ambientOcclusion(const Frame& frame, const Image& depth, const Image& pyramid) {
    const AoMethod method = frame.settings[kAoMethod];
    if (method == AoMethod::none) return {};

    Graph& graph = frame.graph;
    const uint spacing = frame.byQuality(4, 4, 2);
    const auto coarse = [&](std::string_view name, std::string description) {
        return graph.image(
            name, {Format::rg16f, (depth.size() + spacing - 1U) / spacing},
            {std::move(description), {fractionField("open"), realField("log2_depth", 1, "of the scene's radius")}});
    };
    const Image noisy =
        coarse("ao_noisy", "Occlusion at every second or fourth pixel. Each 4x4 block tries 16 sets of directions.");
    const Image smooth = coarse("ao_smooth", "The mean over those blocks, within each surface.");
    const Image ao = frame.image(
        "ao", Format::r8, {"1 in the open, and less where nearby surfaces shut light out.", {fractionField("open")}});

    const float sceneRadius = frame.scene.bounds.radius();
    graph.pass("ao", shaders::ao)
        .about("Estimates from the depth pyramid how much nearby surfaces hide of each pixel's surroundings.")
        .use(frame.view)
        .read("depth", depth)
        .read("pyramid", pyramid.mip(0, std::min(pyramid.desc.mips, kPyramidMips)))
        .write("result", noisy)
        .constant("kHorizonBased", method == AoMethod::hbao)
        .constant("kSpacing", spacing)
        .constant("kDirections", frame.byQuality(2, 3, 6))
        .constant("kSteps", frame.byQuality(3, 3, 4))
        .push(AoParams{frame.settings[kAoRadius].value_or(kRadiusShareOfScene * sceneRadius),
                       kRadiusShareOfScreen * frame.view.size.y, frame.settings[kAoIntensity], sceneRadius})
        .dispatch();
    graph.pass("ao", shaders::ao_blur).read("noisy", noisy).write("result", smooth).dispatch();
    const CoarseAo result{smooth, spacing, sceneRadius};
    graph.pass("ao", shaders::ao_upsample).use(result).read("depth", depth).write("ao", ao).dispatch();
    return {ao, result};
}

}  // namespace farframe::render
