#include "render/passes/survey/scene_shape.h"

#include <array>

#include "render/passes/survey/upright.h"
#include "render/scene/gpu/host_instance.h"

namespace farframe::render {
namespace {

constexpr size_t kMostSurveyedTriangles = 200'000;
// Of the scene's radius.
constexpr float kSurveyError = 0.01F;
// Of its height.
constexpr double kHighestFloor = 0.25;
constexpr double kLevelCosine = 0.9;

/// By the axis that is up, and as shares of the bounds' footprint or volume.
struct SurveyedAreas {
    dvec3 floor{0};
    dvec3 roof{0};
    double volume = 0;

    /// `corners` are in a space where the bounds reach from -0.5 to 0.5.
    void add(const dmat3& corners, const dvec3& size, double weight) {
        const dvec3 area = glm::cross(corners[1] - corners[0], corners[2] - corners[0]) * (weight / 2);
        const dvec3 center = corners * dvec3(1.0 / 3);
        if (glm::any(glm::greaterThan(glm::abs(center), dvec3(0.51)))) return;  // a stray
        const dvec3 facing = area / size;
        volume += glm::dot(area, center) / 3;
        for (int up = 0; up < 3; ++up) {
            const bool level = facing[up] > kLevelCosine * glm::length(facing);
            if (level && center[up] < kHighestFloor - 0.5) floor[up] += area[up];
            if (center[up] > 0) roof[up] += std::abs(area[up]);
        }
    }
};

std::span<const uint> surveyedIndices(const SceneLayout& layout, uint index) {
    const HostInstance host(layout, index);
    if (host.primitive().topology != Topology::triangles || host.primitive().deforms()) return {};
    return host.indicesWithin(kSurveyError * layout.bounds.radius());
}

SurveyedAreas surveyAreas(const SceneLayout& layout) {
    size_t triangles = 0;
    for (uint index = 0; index < layout.instances.size(); ++index)
        triangles += surveyedIndices(layout, index).size() / 3;
    // Each instance gets its share of the budget, and enough for the few large faces of a room.
    constexpr size_t kFewTriangles = 12;
    const size_t stride = triangles / kMostSurveyedTriangles + 1;

    const dvec3 size = glm::max(layout.bounds.size(), kSurveyError * layout.bounds.radius());
    // A sheet lies on the bottom of its bounds.
    const dvec3 center = dvec3(layout.bounds.min) + size / 2.0;
    SurveyedAreas areas;
    for (uint index = 0; index < layout.instances.size(); ++index) {
        const HostInstance host(layout, index);
        const std::span<const uint> indices = surveyedIndices(layout, index);
        const size_t count = indices.size() / 3;
        const size_t samples = std::max(count / stride, std::min(count, kFewTriangles));
        const auto place = [&](uint vertex) { return (dvec3(host.position(vertex)) - center) / size; };
        for (size_t sample = 0; sample < samples; ++sample) {
            const uvec3 corners = host.triangle(indices, 3 * (sample * count / samples));
            areas.add({place(corners.x), place(corners.y), place(corners.z)}, size,
                      static_cast<double>(count) / static_cast<double>(samples));
        }
    }
    return areas;
}

}  // namespace

SceneShape sceneShape(const SceneLayout& layout, const Settings& settings) {
    const SceneLayout& base = layout.withoutEdits();
    const auto areas = base.derived<SurveyedAreas>([&] { return surveyAreas(base); });
    const dvec3 up = worldUp(settings);
    return {glm::dot(areas->floor, up) > 0.5, glm::dot(areas->roof, up) > 0.5, areas->volume < -0.25};
}

bool mayHaveFloor(const SceneLayout& layout) {
    const auto areas = layout.derived<SurveyedAreas>([&] { return surveyAreas(layout); });
    return glm::any(glm::greaterThan(areas->floor, dvec3(0.5)));
}

}  // namespace farframe::render
