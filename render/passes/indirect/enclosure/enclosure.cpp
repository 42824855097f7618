#include "render/passes/indirect/enclosure/enclosure.h"

#include <algorithm>

#include "render/passes/indirect/enclosure/outlook.h"
#include "render/passes/lights/light_units.h"
#include "render/passes/survey/upright.h"

namespace farframe::render {
namespace {

const Setting<bool> kFillLight{
    "fill_light", true,
    "Lights a view that the sky cannot reach, if the scene has no light and no sun or environment is chosen."};

// The share of the view that may have light while the fill comes on, and while it stays on: it must not flicker.
constexpr float kLitShareToFill = 0.1F;
constexpr float kLitShareToKeepFill = 0.25F;

/// An emission above 1 takes an extension, which only what is meant as a lamp is given.
bool bringsLight(const SceneLayout& layout) {
    const auto has = [](uint feature) { return [=](const Batch& batch) { return (batch.features & feature) != 0; }; };
    return !layout.lightNodes.empty() || brightestEmission(layout) > 1 ||
           std::ranges::any_of(layout.batches, has(kFeatureLightmap)) ||
           std::ranges::all_of(layout.batches, has(kFeatureUnlit));
}

bool mayFill(const Frame& frame) {
    return frame.settings[kFillLight] && !frame.environment && !choosesSun(frame.settings) &&
           environmentIntensity(frame.settings) == 1 && !bringsLight(frame.scene);
}

/// What the last frame found, which holds while the view rests.
struct KnownEnclosure {
    std::shared_ptr<const Lookout> lookout;
    bool sealed = false;
    bool filled = false;
};

const KnownEnclosure& findEnclosure(const Frame& frame, const Sunlight& sunlight,
                                    const std::shared_ptr<const ProbeCapture>& capture) {
    auto& known = frame.graph.state<KnownEnclosure>("enclosure");
    if (!known.lookout || known.lookout->capture() != capture) {
        known = {std::make_shared<Lookout>(capture)};
    } else if (frame.stillFrames > 0) {
        return known;
    }
    const bool fills = mayFill(frame);
    const float litShare = known.filled && frame.index > 0 ? kLitShareToKeepFill : kLitShareToFill;
    const Outlook outlook =
        known.lookout->look(frame.view.setup, sunlight.lights, worldUp(frame.settings), fills ? litShare : 0);
    known.sealed = outlook.sealed;
    known.filled = fills && outlook.dark;
    return known;
}

}  // namespace

void adaptToEnclosure(const Frame& frame, Sunlight& sunlight, Probes& probes) {
    if (!probes.capture) return;
    const KnownEnclosure& enclosure = findEnclosure(frame, sunlight, probes.capture);
    if (enclosure.sealed || enclosure.filled) sunlight = inShade(frame, sunlight);
    sunlight.shutOut = enclosure.sealed;
    if (!enclosure.filled) return;

    frame.graph.report().warnings.emplace_back(
        "The scene has no light, and the sky does not reach this view, so a fill light is added; set fill_light=false "
        "to see it as it is.");
    SkySource fill = skySource(frame);
    fill.kind = kFillSky;
    const Graph::Scope scope(frame.graph, "fill");
    probes = {environmentLight(frame, sunlight, fill)};
}

}  // namespace farframe::render
