#include "render/passes/lights/light_settings.h"

#include <glm/ext/matrix_transform.hpp>

#include "render/passes/survey/upright.h"

namespace farframe::render {
namespace {

enum class EnvironmentPreset { sky, studio };

const Setting<EnvironmentPreset> kEnvironmentPreset{
    "environment.preset",
    EnvironmentPreset::sky,
    {"sky", "studio"},
    "The environment while none is uploaded: a pale day, or a photographer's studio with soft boxes."};
const Setting<float> kEnvironmentRotation{
    "environment.rotation",
    0,
    {-360, 360},
    "Turns the environment and the default sun about the up axis, in degrees, counter-clockwise from above."};
const Setting<float> kEnvironmentIntensity{
    "environment.intensity", 1, {0, 1000}, "Scales the sky and all indirect light."};
const Setting<std::optional<float>> kSunIntensity{
    "sun.intensity", kAuto, {0, 200000}, "Irradiance on a surface facing the sun. Auto takes the scene's, or else 3."};
const Setting<std::optional<float>> kExposure{
    "exposure", kAuto, {-24, 24}, "In stops: radiance is multiplied by 2 to this power. Auto meters the picture."};

}  // namespace

std::optional<float> chosenSunIntensity(const Settings& settings) {
    return settings[kSunIntensity];
}

float environmentIntensity(const Settings& settings) {
    return settings[kEnvironmentIntensity];
}

std::optional<float> manualExposure(const Settings& settings) {
    return settings[kExposure];
}

bool isInStudio(const Frame& frame) {
    return !frame.environment && frame.settings[kEnvironmentPreset] == EnvironmentPreset::studio;
}

mat3 skyFromWorld(const Settings& settings) {
    const double turn = glm::radians(double{settings[kEnvironmentRotation]});
    return dmat3(glm::rotate(dmat4(1), -turn, {0, 1, 0})) * uprightFromWorld(settings);
}

}  // namespace farframe::render
