#include "render/passes/geometry/instances/cut.h"

#include "render/settings/setting.h"

namespace farframe::render {
namespace {

const Setting<bool> kCut{"cut", false, "Cuts away all that lies beyond a plane, and its shadows, to show the inside."};
const Setting<vec3> kCutNormal{"cut.normal", vec3(0, 1, 0), "Points to the side that is cut away."};
const Setting<float> kCutOffset{
    "cut.offset", 0, {-1, 1}, "Where the plane lies along its normal: -1 and 1 are the ends of the scene's bounds."};

}  // namespace

bool isCut(const Settings& settings) {
    return settings[kCut];
}

std::optional<dvec4> cutPlane(const Settings& settings, const SceneLayout& layout) {
    const dvec3 normal = glm::normalize(dvec3(settings[kCutNormal]));
    const double offset = settings[kCutOffset];
    if (!isCut(settings)) return std::nullopt;
    const double reach = glm::dot(glm::abs(normal), dvec3(layout.bounds.size())) / 2;
    return dvec4(-normal, glm::dot(normal, dvec3(layout.bounds.center())) + offset * reach);
}

}  // namespace farframe::render
