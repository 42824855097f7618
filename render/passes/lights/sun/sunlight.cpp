#include "render/passes/lights/sun/sunlight.h"

#include <fmt/core.h>

#include "render/passes/lights/light_units.h"
#include "render/passes/lights/studio.h"

namespace farframe::render {
namespace {

const Setting<std::optional<vec3>> kSunDirection{
    "sun.direction", kAuto, "Toward the sun. Auto takes the scene's first directional light, if it has one."};
const Setting<std::optional<vec3>> kSunColor{
    "sun.color", kAuto, {0, 1}, "Auto is white, or the scene's colour while its intensity is used too."};

struct SunSource {
    vec3 toLight{0};
    vec3 color{1};
    float intensity = 0;
    bool castsShadows = true;
};

/// It belongs to the sky, and turns with it. In the studio it gives the key light's shadows an edge.
SunSource defaultSun(const Frame& frame, float unit) {
    const bool studio = isInStudio(frame);
    // Beside bright lamps it stays what it is, and beside dim ones it must not outshine them.
    return {.toLight = (studio ? kToStudioKey : vec3(0.45F, 0.75F, 0.5F)) * skyFromWorld(frame.settings),
            .intensity = (studio ? kStudioSunIntensity : kDefaultSunIntensity) * std::min(unit, 1.0F)};
}

Buffer uploadSuns(Graph& graph, std::vector<DirectionalLight> lights) {
    lights.resize(kMaxDirectionalLights);
    return graph.upload(lights);
}

std::vector<SunSource> findDirectionalLights(const Frame& frame) {
    struct Nodes {
        std::vector<uint> indices;
    };
    const Scene& scene = frame.scene.scene->data();
    const auto nodes = frame.scene.derived<Nodes>([&] {
        Nodes directional{frame.scene.lightNodes};
        std::erase_if(directional.indices,
                      [&](uint node) { return scene.lights[*scene.nodes[node].light].type != LightType::directional; });
        return directional;
    });

    std::vector<SunSource> sources;
    for (const uint index : nodes->indices) {
        const Node& node = scene.nodes[index];
        const Light& light = frame.pose.nodes().light(*node.light);
        const float intensity = frame.pose.nodes().isVisible(index) ? light.intensity : 0;
        const dvec3 back(frame.pose.worldFromNode(index)[2]);
        if (glm::length(back) > 0)
            sources.push_back({glm::normalize(back), light.color, intensity, node.castsShadows.value_or(true)});
    }
    return sources;
}

}  // namespace

Sunlight gatherSunlight(const Frame& frame) {
    std::vector<SunSource> sources = findDirectionalLights(frame);
    if (sources.size() > kMaxDirectionalLights) {
        frame.graph.report().warnings.push_back(
            fmt::format("The scene has {} directional lights, and only the first {} shine.", sources.size(),
                        kMaxDirectionalLights));
    }
    const float unit = lightUnits(frame).frame;
    if (sources.empty()) sources.push_back(defaultSun(frame, unit));
    sources.resize(std::min<size_t>(sources.size(), kMaxDirectionalLights));

    SunSource& sun = sources[0];
    const std::optional<float> intensity = chosenSunIntensity(frame.settings);
    sun.toLight = frame.settings[kSunDirection].value_or(sun.toLight);
    sun.color = frame.settings[kSunColor].value_or(intensity ? vec3(1) : sun.color);
    sun.intensity = intensity.value_or(sun.intensity);

    Sunlight sunlight{.toSun = glm::normalize(sun.toLight)};
    for (const SunSource& source : sources) {
        sunlight.lights.push_back(
            {glm::normalize(source.toLight), source.castsShadows, source.color * (source.intensity / unit)});
    }
    sunlight.constants = uploadSuns(frame.graph, sunlight.lights);
    return sunlight;
}

Sunlight inShade(const Frame& frame, Sunlight sunlight) {
    for (DirectionalLight& light : sunlight.lights) {
        if (light.castsShadows != 0) light.irradiance = vec3(0);
    }
    sunlight.constants = uploadSuns(frame.graph, sunlight.lights);
    return sunlight;
}

bool choosesSun(const Settings& settings) {
    return chosenSunIntensity(settings) || settings[kSunDirection] || settings[kSunColor];
}

}  // namespace farframe::render
