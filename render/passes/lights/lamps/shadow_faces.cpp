#include "render/passes/lights/lamps/shadow_faces.h"

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>

#include "render/passes/lights/scene_lights.h"

namespace farframe::render {
namespace {

// A wider cone would spend most of one picture's texels on its rim.
constexpr float kCosWidestSingleFace = 0.5F;
// Each face sees this many texels past its edge, so that a filter never has to cross to the next.
constexpr float kFaceBorderTexels = 3;
constexpr float kShadowNearPlaneShare = 0.005F;

vec3 shadowFaceDirection(const PunctualLight& light, const LightShadow& layers, uint face) {
    if (layers.faces == 1) return light.direction;
    vec3 axis(0);
    axis[static_cast<int>(face / 2)] = face % 2 == 0 ? 1 : -1;
    return axis;
}

/// As basisAround in common.glsl.
mat3 shadowFaceBasis(vec3 direction) {
    const vec3 n = -direction;
    const float s = n.z >= 0 ? 1 : -1;
    const float a = -1 / (s + n.z);
    const float b = n.x * n.y * a;
    return {vec3(1 + s * n.x * n.x * a, s * b, -s * n.x), vec3(b, s + n.y * n.y * a, -n.y), n};
}

}  // namespace

uint shadowFaceCount(const PunctualLight& light) {
    return light.cosOuter >= kCosWidestSingleFace ? 1 : 6;
}

LightShadow shadowLayers(const PunctualLight& light, uint firstLayer, uint size, const Bounds& sceneBounds) {
    const uint faces = shadowFaceCount(light);
    const float halfWidth = faces == 1 ? std::max(std::tan(std::acos(light.cosOuter)), 0.001F) : 1;
    return {.firstLayer = firstLayer,
            .faces = faces,
            .focalLength = (1 - 2 * kFaceBorderTexels / static_cast<float>(size)) / halfWidth,
            .nearPlane = kShadowNearPlaneShare * std::min(light.range, sceneBounds.radius())};
}

ViewSetup shadowFaceView(const PunctualLight& light, const LightShadow& layers, uint face, uint size) {
    const dmat4 rotation(glm::transpose(shadowFaceBasis(shadowFaceDirection(light, layers, face))));
    return {glm::translate(rotation, -dvec3(light.position)),
            perspective(2 * std::atan(1.0 / layers.focalLength), 1, layers.nearPlane), uvec2(size)};
}

uint shadowFacesReaching(const PunctualLight& light, const LightShadow& layers, std::span<const vec4> planes) {
    PunctualLight coneAroundFace = light;
    coneAroundFace.cosOuter = layers.focalLength / std::sqrt(layers.focalLength * layers.focalLength + 2);
    uint faces = 0;
    for (uint face = 0; face < layers.faces; ++face) {
        coneAroundFace.direction = shadowFaceDirection(light, layers, face);
        if (reachesInto(coneAroundFace, planes)) faces |= 1U << face;
    }
    return faces;
}

uint shadowFacesSeeing(const PunctualLight& light, const LightShadow& layers, const Bounds& box) {
    if (glm::distance(light.position, glm::clamp(light.position, box.min, box.max)) > light.range) return 0;
    const auto crosses = [&](vec3 inward) {
        return glm::dot(inward, box.center() - light.position) + glm::dot(glm::abs(inward), box.size()) / 2 >= 0;
    };
    uint faces = 0;
    for (uint face = 0; face < layers.faces; ++face) {
        const mat3 basis = shadowFaceBasis(shadowFaceDirection(light, layers, face));
        const vec3 ahead = -basis[2] / layers.focalLength;
        if (crosses(ahead + basis[0]) && crosses(ahead - basis[0]) && crosses(ahead + basis[1]) &&
            crosses(ahead - basis[1])) {
            faces |= 1U << face;
        }
    }
    return faces;
}

}  // namespace farframe::render
