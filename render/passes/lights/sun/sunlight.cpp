#include "render/passes/lights/sun/sunlight.h"

#include <fmt/core.h>

namespace farframe::render {
namespace {

const Setting<std::optional<vec3>> kSunDirection{
    "sun.direction", kAuto, "Toward the sun. Auto takes the scene's first directional light, if it has one."};
const Setting<std::optional<float>> kSunIntensity{
    "sun.intensity", kAuto, {0, 200000}, "Irradiance on a surface facing the sun. Auto takes the scene's, or else 3."};
const Setting<std::optional<vec3>> kSunColor{
    "sun.color", kAuto, {0, 1}, "Auto is white, or the scene's colour while its intensity is used too."};

struct SunSource {
    vec3 toLight{0.45F, 0.75F, 0.5F};
    vec3 color{1};
    float intensity = 3;
    bool castsShadows = true;
};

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
        const Light& light = scene.lights[*node.light];
        const dvec3 back(frame.pose.worldFromNode(index)[2]);
        if (glm::length(back) > 0)
            sources.push_back({glm::normalize(back), light.color, light.intensity, node.castsShadows.value_or(true)});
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
    sources.resize(glm::clamp<size_t>(sources.size(), 1, kMaxDirectionalLights));

    SunSource& sun = sources[0];
    const std::optional<float> intensity = frame.settings[kSunIntensity];
    sun.toLight = frame.settings[kSunDirection].value_or(sun.toLight);
    sun.color = frame.settings[kSunColor].value_or(intensity ? vec3(1) : sun.color);
    sun.intensity = intensity.value_or(sun.intensity);

    Sunlight sunlight{.toSun = glm::normalize(sun.toLight)};
    for (const SunSource& source : sources) {
        sunlight.lights.push_back(
            {glm::normalize(source.toLight), source.castsShadows, source.color * source.intensity});
    }
    std::vector<DirectionalLight> padded = sunlight.lights;
    padded.resize(kMaxDirectionalLights);
    sunlight.constants = frame.graph.upload(padded);
    return sunlight;
}

}  // namespace farframe::render
