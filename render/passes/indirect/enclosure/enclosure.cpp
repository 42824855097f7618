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
// Below this, what glows is a pilot light or a screen, and no exposure would show the room by it.
constexpr float kLeastMeanGlowOfLamps = 0.003F;

bool needsLight(const SceneLayout& layout) {
    const auto has = [](uint feature) { return [=](const Batch& batch) { return (batch.features & feature) != 0; }; };
    return std::ranges::none_of(layout.batches, has(kFeatureLightmap)) &&
           !std::ranges::all_of(layout.batches, has(kFeatureUnlit));
}

/// An emission above 1 takes an extension, which only what is meant as a lamp is given.
bool bringsLight(const SceneLayout& layout, const Lookout& lookout) {
    return !layout.lightNodes.empty() || (brightestEmission(layout) > 1 && lookout.meanGlow() > kLeastMeanGlowOfLamps);
}

bool mayFill(const Frame& frame, const Lookout& lookout) {
    return frame.settings[kFillLight] && !frame.environment && !choosesSun(frame.settings) &&
           environmentIntensity(frame.settings) == 1 && !bringsLight(frame.scene, lookout) && needsLight(frame.scene);
}

/// The rays stop at every opaque surface, so they know nothing of a sun that is let through one.
bool allCastShadows(const SceneLayout& layout) {
    return std::ranges::none_of(layout.batches, [](const Batch& batch) {
        return batch.topology == Topology::triangles &&
               (batch.flags & (kInstanceOpaque | kInstanceCastsShadow)) == kInstanceOpaque;
    });
}

/// What the last frame found, which holds while the view rests.
struct KnownEnclosure {
    std::shared_ptr<const Lookout> lookout;
    Outlook outlook;
    bool filled = false;
    bool behindSheets = false;
};

const KnownEnclosure& findEnclosure(const Frame& frame, const Sunlight& sunlight,
                                    const std::shared_ptr<const ProbeCapture>& capture) {
    auto& known = frame.graph.state<KnownEnclosure>("enclosure");
    if (!known.lookout || known.lookout->capture() != capture) {
        known = {std::make_shared<Lookout>(capture)};
    } else if (frame.stillFrames > 0) {
        return known;
    }
    const bool fills = mayFill(frame, *known.lookout);
    const float litShare = known.filled && frame.index > 0 ? kLitShareToKeepFill : kLitShareToFill;
    known.outlook =
        known.lookout->look(frame.view.setup, sunlight.lights, worldUp(frame.settings), fills ? litShare : 0);
    known.filled = fills && known.outlook.dark;
    const bool raysKnowShadows = allCastShadows(frame.scene);
    known.outlook.sealed &= raysKnowShadows;
    known.behindSheets = raysKnowShadows && !known.outlook.sealed && !known.filled &&
                         sunlight.lights[0].castsShadows != 0 &&
                         known.lookout->isBehindSheets(frame.view.setup, sunlight.toSun);
    return known;
}

/// As in a game level with a sun outside its sky dome. Viewers without shadows show it lit.
void warnOfLightsShutOut(const Frame& frame, const Outlook& outlook) {
    if (!outlook.sealed || !outlook.dark || frame.scene.lightNodes.empty() || hasLampWithin(frame.scene)) return;
    if (environmentIntensity(frame.settings) == 0 || !needsLight(frame.scene)) return;
    frame.graph.report().warnings.emplace_back(
        "The sky and the scene's lights are outside what encloses this view; set probes=false to light it as if "
        "outdoors.");
}

}  // namespace

void adaptToEnclosure(const Frame& frame, Sunlight& sunlight, Probes& probes) {
    if (!probes.capture) return;
    const KnownEnclosure& enclosure = findEnclosure(frame, sunlight, probes.capture);
    if (enclosure.outlook.sealed || enclosure.filled) sunlight = inShade(frame, sunlight);
    sunlight.shutOut = enclosure.outlook.sealed;
    sunlight.behindSheets = enclosure.behindSheets;
    if (!enclosure.filled) {
        warnOfLightsShutOut(frame, enclosure.outlook);
        if (enclosure.outlook.withinSolid) probes = withoutDaylight(frame, sunlight, probes);
        return;
    }

    frame.graph.report().warnings.emplace_back(
        "The scene has no light, and the sky does not reach this view, so a fill light is added; set fill_light=false "
        "to see it as it is.");
    SkySource fill = skySource(frame);
    fill.kind = kFillSky;
    const Graph::Scope scope(frame.graph, "fill");
    probes = {environmentLight(frame, sunlight, fill)};
}

}  // namespace farframe::render
