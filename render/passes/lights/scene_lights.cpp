#include "render/passes/lights/scene_lights.h"

#include <algorithm>
#include <cmath>

#include "render/scene/lamps.h"

namespace farframe::render {
namespace {

constexpr double kLightsThatOverlap = 64;

double peakIntensity(const Light& light) {
    return double{light.intensity} * std::max({light.color.r, light.color.g, light.color.b});
}

/// A light without a range gets its share, by intensity, of a disc kLightsThatOverlap times the scene's. So a few
/// lights reach everything with no visible window, and a thousand cost no more at a pixel than a hundred.
double rangeOf(const Light& light, vec3 position, const Bounds& bounds, const SceneLights& all) {
    const double radius = bounds.radius();
    const double outside = glm::distance(position, glm::clamp(position, bounds.min, bounds.max));
    // Farther than this changes nothing, and its square might not fit a float.
    if (light.range) return std::min<double>(*light.range, 100 * (radius + outside));
    const double share = std::max(peakIntensity(light) / all.totalIntensity, 1.0 / double(all.nodes.size()));
    return radius * std::sqrt(kLightsThatOverlap * share) + 8 * outside;
}

bool lampChanges(const SceneLayout& layout, const ScenePose& pose, uint node) {
    return pose.nodes().canChangeVisibility(node) ||
           pose.nodes().animatedLights().contains(*layout.scene->data().nodes[node].light);
}

PunctualLight placeLight(const SceneLayout& layout, const ScenePose& pose, const SceneLights& all, uint node,
                         const Light& light) {
    const dmat4 worldFromNode = pose.worldFromNode(node);
    const vec3 position = glm::clamp(dvec3(worldFromNode[3]), -1e15, 1e15);
    const float range = std::max(static_cast<float>(rangeOf(light, position, layout.bounds, all)), 1e-15F);
    return placeLamp(light, position, worldFromNode[2], range);
}

/// Smooth, from -1 to 1, through a random value at each whole `x`.
double flameNoise(double x, uint seed) {
    const auto valueAt = [&](double whole) {
        return 2 * glm::fract(std::sin(std::fmod(whole, 65536) * 12.9898 + seed * 78.233) * 43758.5453) - 1;
    };
    const double whole = std::floor(x);
    return glm::mix(valueAt(whole), valueAt(whole + 1), glm::smoothstep(0.0, 1.0, x - whole));
}

}  // namespace

std::shared_ptr<const SceneLights> sceneLights(const SceneLayout& layout) {
    return layout.derived<SceneLights>([&] {
        const Scene& scene = layout.scene->data();
        const ScenePose rest(layout);
        const auto peakOf = [&](uint node) { return rest.nodes().peakLight(*scene.nodes[node].light); };
        SceneLights lights;
        for (const uint node : layout.lightNodes) {
            const Light light = peakOf(node);
            if (light.type == LightType::directional || peakIntensity(light) <= 0) continue;
            lights.nodes.push_back(node);
            lights.totalIntensity += peakIntensity(light);
        }
        for (const uint node : lights.nodes) {
            lights.atPeak.push_back(placeLight(layout, rest, lights, node, peakOf(node)));
            lights.atRest.push_back(lights.atPeak.back());
            if (lampChanges(layout, rest, node)) lights.atRest.back().intensity = vec3(0);
        }
        return lights;
    });
}

std::optional<PunctualLight> posedLight(const Frame& frame, const SceneLights& lights, uint index) {
    const uint node = lights.nodes[index];
    const ScenePose& pose = frame.pose;
    if (!pose.canMove(node) && !lampChanges(frame.scene, pose, node)) return lights.atRest[index];
    if (!pose.nodes().isVisible(node)) return std::nullopt;
    return placeLight(frame.scene, pose, lights, node,
                      pose.nodes().light(*frame.scene.scene->data().nodes[node].light));
}

float flickerFactor(float amount, uint seed, double time) {
    if (amount == 0) return 1;
    const double wavering = 0.6 * flameNoise(3.1 * time, 2 * seed) + 0.4 * flameNoise(10.7 * time, 2 * seed + 1);
    return static_cast<float>(1 + amount * wavering);
}

bool reachesInto(const PunctualLight& light, std::span<const vec4> planes) {
    const float sinOuter = std::sqrt(1 - light.cosOuter * light.cosOuter);
    return std::ranges::all_of(planes, [&](const vec4& plane) {
        // As reachesPast in punctual_light.glsl, times the normal's length.
        const vec3 normal(plane);
        const float along = glm::dot(normal, light.direction);
        const float ofNearestRay = along * light.cosOuter + glm::length(glm::cross(normal, light.direction)) * sinOuter;
        const float length = glm::length(normal);
        const float reach = along >= light.cosOuter * length ? length : std::max(ofNearestRay, 0.0F);
        return glm::dot(plane, vec4(light.position, 1)) + light.range * reach >= 0;
    });
}

}  // namespace farframe::render
