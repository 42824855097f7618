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
    "lone object, and only the framing for any other scene."};

/// A scene with a camera, a floor or walls of its own is a place.
bool isLoneObject(const SceneLayout& layout, const Settings& settings) {
    if (!layout.cameraNodes.empty()) return false;
    const SceneShape shape = sceneShape(layout, settings);
    return !shape.hasFloor && !shape.insideOut;
}

bool isAllUnlit(const SceneLayout& layout) {
    return !layout.batches.empty() && std::ranges::all_of(layout.batches, [](const Batch& batch) {
        return (batch.features & kFeatureUnlit) != 0;
    });
}

}  // namespace

Settings settingsInForce(const Settings& session, const SceneLayout& layout) {
    const Settings chosen = session.over(layout.settings);
    const Presentation presentation = chosen[kPresentation];
    SettingTexts implied;
    if (presentation != Presentation::plain) implied["framing"] = "tight";
    if (presentation == Presentation::studio ||
        (presentation == Presentation::fitting && isLoneObject(layout, chosen))) {
        implied.insert({{"environment.preset", "studio"}, {"background", "color"}, {"ground", "true"}});
    }
    if (isCut(chosen)) implied["probes"] = "false";  // they would keep the sky out of what is laid open
    if (isAllUnlit(layout)) {
        implied.insert({{"exposure", fmt::to_string(exposureCompensation(chosen))},
                        {"tonemap.curve", "none"},
                        {"bloom.intensity", "0"}});
    }
    return chosen.over(Settings(implied));
}

}  // namespace farframe::render
