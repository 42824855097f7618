#include "render/scene/lamps.h"

#include <algorithm>
#include <cmath>

namespace farframe::render {

PunctualLight placeLamp(const Light& light, vec3 position, dvec3 backward, float range) {
    constexpr float kLargestIntensity = 1e30F;
    PunctualLight placed{.position = position,
                         .range = range,
                         .intensity = glm::min(light.color * light.intensity, kLargestIntensity),
                         .cosOuter = -1,
                         .direction = vec3(0),
                         .coneScale = 1};
    if (light.type == LightType::spot) {
        placed.direction = glm::length(backward) > 0 ? -glm::normalize(backward) : dvec3(0, 0, -1);
        placed.cosOuter = std::cos(light.outerConeAngle);
        placed.coneScale = 1 / std::max(std::cos(light.innerConeAngle) - placed.cosOuter, 0.001F);
    }
    return placed;
}

float lampFalloff(const PunctualLight& light, vec3 position, vec3 normal, float width) {
    const vec3 offset = light.position - position;
    const float squared = glm::dot(offset, offset);
    const float facing = glm::dot(offset, normal);
    const float reach = squared / (light.range * light.range);
    if (facing <= 0 || !(reach < 1)) return 0;
    const float closeness = 1 / std::sqrt(squared);
    const float cone =
        glm::clamp((-glm::dot(light.direction, offset) * closeness - light.cosOuter) * light.coneScale, 0.0F, 1.0F);
    return (1 - reach * reach) * cone * cone * facing * closeness / glm::max(squared, width * width / 2);
}

}  // namespace farframe::render
