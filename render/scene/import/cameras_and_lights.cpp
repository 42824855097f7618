#include <numbers>

#include "render/base/text.h"
#include "render/scene/import/extras.h"
#include "render/scene/import/sections.h"

namespace farframe::render::gltf {
namespace {

SceneCamera readCamera(Document& document, const Json& json) {
    const std::string_view type = json["type"].text();
    if (type != "perspective" && type != "orthographic") json["type"].reject("cannot be {}", quote(type));
    SceneCamera camera{.orthographic = type == "orthographic"};
    const Json lens = json[type];
    constexpr double kNarrowest = 1e-6;
    const double extent = camera.orthographic ? 2 * std::abs(lens["ymag"].number(0)) : lens["yfov"].number(0);
    if (camera.orthographic && extent > 1 / kLargestNumber && extent < kLargestNumber) {
        camera.orthographicHeight = extent;
    } else if (!camera.orthographic && extent > kNarrowest && extent < std::numbers::pi - kNarrowest) {
        camera.verticalFov = extent;
    } else {
        document.warnings.add("{} has an impossible field of view; it gets a default one.", json.path());
    }

    camera.znear = std::max(lens["znear"].number(0), 0.0);
    if (const Json zfar = lens["zfar"]; zfar && zfar.number() > camera.znear) {
        camera.zfar = zfar.number();
    } else if (zfar) {
        document.warnings.add("{} is ignored, as it is not beyond znear.", zfar.path());
    }
    return camera;
}

LightType readLightType(const Json& json) {
    if (json.text() == "directional") return LightType::directional;
    if (json.text() == "point") return LightType::point;
    if (json.text() == "spot") return LightType::spot;
    json.reject("cannot be {}", quote(json.text()));
}

Light readLight(Document& document, const Json& json) {
    if (json["type"].text() == "ambient") {
        document.warnings.add("{} is left out, as only a draft of glTF had ambient lights.", json.path());
        return {.name = json["name"].text(""), .intensity = 0};
    }
    Light light{.name = json["name"].text(""),
                .type = readLightType(json["type"]),
                .color = glm::max(json["color"].vector(vec3(1)), 0.0F),
                .intensity = json["intensity"].factor(1, 0, kLargestNumber)};
    if (const float range = json["range"].factor(0, 0, kLargestNumber); range > 0) light.range = range;
    const Json spot = json["spot"];
    light.outerConeAngle = spot["outerConeAngle"].factor(light.outerConeAngle, 1e-3F, std::numbers::pi / 2);
    light.innerConeAngle = spot["innerConeAngle"].factor(0, 0, light.outerConeAngle);
    Extras(document, json).warnAboutRest();
    return light;
}

}  // namespace

void readCamerasAndLights(Document& document, Scene& scene) {
    for (const Json& camera : document["cameras"].items()) scene.cameras.push_back(readCamera(document, camera));
    for (const Json& light : document.extension("KHR_lights_punctual")["lights"].items())
        scene.lights.push_back(readLight(document, light));
}

}  // namespace farframe::render::gltf
