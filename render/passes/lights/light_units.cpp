#include "render/passes/lights/light_units.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "render/passes/lights/light_settings.h"
#include "render/passes/lights/scene_lights.h"
#include "render/passes/survey/scene_shape.h"
#include "render/scene/gpu/host_instance.h"
#include "render/scene/lamps.h"

namespace farframe::render {
namespace {

constexpr Limits kLightUnitLimits{1e-9, 1e12};
const Setting<std::optional<float>> kLightUnit{"lights.unit", kAuto, kLightUnitLimits,
                                               "The radiance that counts as white; generated skies and unlit colours "
                                               "go with it. Auto follows lights that are very "
                                               "bright or dim, unless the exposure is set."};

// By how many stops light may differ from the default sun's before the frame's unit follows it, and the sky's.
constexpr float kOrdinaryStops = 0.5F;
constexpr float kOrdinarySkyStops = 2;
// In the frame's unit. Highlights and bloom still have room above it.
constexpr float kBrightestStoredEmission = 1000;

constexpr uint kLampLevelSamples = 256;
// Of the scene's radius. What is nearer to a lamp is taken for its own shade.
constexpr float kLampShadeSize = 0.04F;

/// Irradiance, with each light at its peak.
struct LightLevels {
    std::optional<float> sun;  // the brightest directional light's
    float lamps = 0;
};

float largestOf(vec3 color) {
    return std::max({color.r, color.g, color.b});
}

/// Without shadows, at a point of some triangle. Each instance has the same chance, so a small subject counts as much
/// as the floor that it stands on.
float lampLightOnSample(const SceneLayout& layout, std::span<const PunctualLight> lamps, uint sample) {
    const HostInstance host(layout, static_cast<uint>(uint64_t{sample} * layout.instances.size() / kLampLevelSamples));
    const std::span<const uint> indices = host.primitive().indices;
    if (host.primitive().topology != Topology::triangles || indices.size() < 3) return 0;
    const size_t triangles = indices.size() / 3;
    const auto chosen = static_cast<size_t>(glm::fract(sample * std::numbers::sqrt2) * static_cast<double>(triangles));
    const uvec3 corners = host.triangle(indices, 3 * chosen);
    const vec3 first = host.position(corners.x);
    const glm::mat2x3 sides(host.position(corners.y) - first, host.position(corners.z) - first);
    const dvec3 area = glm::cross(dvec3(sides[0]), dvec3(sides[1]));
    if (!(glm::length(area) > 0)) return 0;

    const vec2 random = r2Sequence(sample, 0.5);
    const vec3 point = first + sides * (random.x + random.y > 1 ? 1.0F - random : random);
    float irradiance = 0;
    for (const PunctualLight& lamp : lamps) {
        irradiance += largestOf(lamp.intensity) *
                      lampFalloff(lamp, point, glm::normalize(area), kLampShadeSize * layout.bounds.radius());
    }
    return irradiance;
}

/// The upper quartile over the surfaces that they reach.
float lampLevel(const SceneLayout& layout, std::span<const PunctualLight> lamps) {
    if (lamps.empty() || layout.instances.empty()) return 0;
    std::vector<float> lit;
    for (uint sample = 0; sample < kLampLevelSamples; ++sample) {
        if (const float irradiance = lampLightOnSample(layout, lamps, sample); irradiance > 0)
            lit.push_back(irradiance);
    }
    std::ranges::sort(lit);
    return lit.empty() ? 0 : lit[lit.size() * 3 / 4];
}

LightLevels measureLights(const SceneLayout& layout) {
    if (layout.lightNodes.empty()) return {};
    LightLevels levels{.lamps = lampLevel(layout, sceneLights(layout)->atPeak)};
    const Scene& scene = layout.scene->data();
    const Pose pose(scene);
    for (const uint node : layout.lightNodes) {
        const Light light = pose.peakLight(*scene.nodes[node].light);
        if (light.type == LightType::directional)
            levels.sun = std::max(levels.sun.value_or(0), light.intensity * largestOf(light.color));
    }
    return levels;
}

/// 1 within `ordinary` stops of the default sun, and from twice as many on what makes `level` like it.
float unitFor(float level, float ordinary) {
    const float stops = std::log2(level / kDefaultSunIntensity);
    const float followed = std::clamp(2 * (std::abs(stops) - ordinary), 0.0F, std::abs(stops));
    return std::clamp<float>(std::exp2(std::copysign(followed, stops)), kLightUnitLimits.min, kLightUnitLimits.max);
}

}  // namespace

bool hasLampWithin(const SceneLayout& layout) {
    return std::ranges::any_of(sceneLights(layout)->atPeak, [&](const PunctualLight& lamp) {
        return glm::clamp(lamp.position, layout.bounds.min, layout.bounds.max) == lamp.position;
    });
}

float brightestEmission(const SceneLayout& layout) {
    struct Emission {
        float brightest = 0;
    };
    const auto find = [&] {
        Emission found;
        for (const Instance& instance : layout.instances) {
            found.brightest =
                std::max(found.brightest, largestOf(layout.scene->data().materials[instance.material].emissive));
        }
        return found;
    };
    return layout.derived<Emission>(find)->brightest;
}

LightUnits lightUnits(const SceneLayout& layout, const Settings& settings, bool hasEnvironment) {
    if (const std::optional<float> unit = settings[kLightUnit]) return {*unit, *unit};
    // Whoever sets the exposure, or saves a scene with its own sky, has balanced the light already.
    if (manualExposure(settings) || environmentIntensity(layout.settings) != 1) return {};

    const SceneLayout& base = layout.withoutEdits();
    const auto levels = base.derived<LightLevels>([&] { return measureLights(base); });
    const std::optional<float> chosenSun = chosenSunIntensity(settings);
    const std::optional<float> sun = chosenSun ? chosenSun : levels->sun;
    const bool skyFollows = !hasEnvironment && chosenSun.value_or(0) == 0;
    const float level = std::max(sun.value_or(0), levels->lamps);
    if (level > kDefaultSunIntensity)
        return {unitFor(level, kOrdinaryStops), skyFollows ? unitFor(level, kOrdinarySkyStops) : 1};

    // Dim lights set the unit only where nothing brighter is there to light the scene.
    if (level == 0 || unitFor(level, kOrdinarySkyStops) == 1) return {};
    const bool indoors = hasLampWithin(layout) && sceneShape(layout, settings).hasRoof;
    const bool skyIsOut = environmentIntensity(settings) == 0;
    if (!(skyIsOut || skyFollows) || !(indoors || sun > 0 || (sun && skyIsOut))) return {};
    const float emission = brightestEmission(layout) / (indoors ? kBrightestStoredEmission : 1);
    const float unit = std::max(unitFor(level, kOrdinarySkyStops), std::min(emission, 1.0F));
    return {unit, unit};
}

}  // namespace farframe::render
