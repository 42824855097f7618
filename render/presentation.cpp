#include "render/presentation.h"

#include <fmt/format.h>

#include <algorithm>

#include "render/passes/camera/exposure/exposure.h"
#include "render/passes/geometry/instances/cut.h"
#include "render/passes/survey/scene_shape.h"

namespace farframe::render {
namespace {

enum class Presentation { plain, studio, fitting };

const Setting<Presentation> kPresentation{
    "presentation",
    Presentation::plain,
    {"plain", "studio", "auto"},
    "Changes defaults. A studio has its own light, a plain background, a ground and tight framing. Auto is that for a "
    "lone object, and as much of it as suits any other scene."};

SettingTexts settingsToPresent(const SceneLayout& layout, const Settings& chosen, bool hasEnvironment) {
    if (chosen[kPresentation] == Presentation::plain) return {};
    SettingTexts implied{{"framing", "tight"}, {"points.size", "0"}};
    const bool fitting = chosen[kPresentation] == Presentation::fitting;
    if (fitting && !layout.cameraNodes.empty()) return implied;
    // What has a floor or walls is a place, which keeps its daylight, and any sky that was chosen for it.
    const SceneShape shape = sceneShape(layout, chosen);
    const bool place = fitting && (shape.hasFloor || shape.insideOut);
    if (!place) implied.insert({{"environment.preset", "studio"}, {"ground", "true"}});
    if (!place || !hasEnvironment) implied["background"] = "color";
    return implied;
}

bool isAllUnlit(const SceneLayout& layout) {
    return !layout.batches.empty() && std::ranges::all_of(layout.batches, [](const Batch& batch) {
        return (batch.features & kFeatureUnlit) != 0;
    });
}

}  // namespace

Settings settingsInForce(const Settings& session, const SceneLayout& layout, bool hasEnvironment) {
    Settings chosen = session.over(layout.settings);
    // What is laid open is under the sky, and is seen from outside the scene's own fog.
    if (isCut(chosen))
        chosen = session.over(Settings(SettingTexts{{"probes", "false"}, {"fog.density", "0"}})).over(layout.settings);
    SettingTexts implied = settingsToPresent(layout, chosen, hasEnvironment);
    if (isAllUnlit(layout)) {
        implied.insert({{"exposure", fmt::to_string(exposureCompensation(chosen))},
                        {"tonemap.curve", "none"},
                        {"bloom.intensity", "0"}});
    }
    return chosen.over(Settings(implied));
}

}  // namespace farframe::render
