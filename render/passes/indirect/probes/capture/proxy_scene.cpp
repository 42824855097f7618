#include "render/passes/indirect/probes/capture/proxy_scene.h"

#include <numbers>

#include "render/passes/lights/light_units.h"
#include "render/passes/survey/scene_shape.h"
#include "render/scene/gpu/host_instance.h"

namespace farframe::render {
namespace {

// In cells. It must stay well below the distance by which a lookup steps off its surface.
constexpr float kProxyError = 0.03F;
constexpr uint64_t kMostProxyTriangles = 600'000;
// In square cells. A ray that happens on anything smaller and bright would make a blotch.
constexpr float kSmallestEmitter = 0.1F;
// In cells. Strays beyond this are outside what Embree can represent.
constexpr float kFarthestCorner = 1e6F;
constexpr uint kOnlookers = 4096;
// Of the surfaces that show from outside. A solid may have a few small holes.
constexpr float kMostBacksOfSolid = 0.02F;

/// The coarsest triangles that are within `error` scene units of the instance's own; none if probes pass it by.
std::span<const uint> proxyIndices(const SceneLayout& layout, uint index, float error) {
    const Instance& instance = layout.instances[index];
    const HostInstance host(layout, index);
    const bool seen = (instance.flags & (kInstanceOpaque | kInstanceMoves)) == kInstanceOpaque &&
                      host.primitive().topology == Topology::triangles &&
                      glm::distance(instance.boundsMin, instance.boundsMax) > 4 * error;
    return seen ? host.indicesWithin(error) : std::span<const uint>();
}

float errorWithinBudget(const SceneLayout& layout, float error) {
    while (true) {
        uint64_t indices = 0;
        for (uint i = 0; i < layout.instances.size(); ++i) indices += proxyIndices(layout, i, error).size();
        if (indices <= 3 * kMostProxyTriangles) return error;
        error *= 1.5F;
    }
}

/// Most exporters make every material double-sided. The probes within such a model would be trusted, and put black
/// spots in its creases. So a model counts as solid if no back of it shows from outside, unless it may be a room.
bool isSolid(const SceneLayout& layout, const ProbeGrid& grid, const RayTracer& tracer) {
    if (hasLampWithin(layout) || brightestEmission(layout) > 0 || mayHaveFloor(layout)) return false;
    const vec3 size(grid.size - 1U);
    float surfaces = 0;
    float backs = 0;
    for (uint ray = 0; ray < kOnlookers; ++ray) {
        const vec3 direction = probeRay(ray % kProbeRays);
        const vec3 through = size * vec3(r2Sequence(ray, 0.5), (ray + 0.5) / kOnlookers);
        if (const std::optional<RayHit> hit = tracer.trace(through - direction * glm::length(size), direction)) {
            ++surfaces;
            backs += hit->onBack ? 1 : 0;
        }
    }
    return backs < kMostBacksOfSolid * surfaces;
}

}  // namespace

ProxyScene::ProxyScene(const SceneLayout& layout, const ProbeGrid& grid)
    : layout_(layout), grid_(grid), materials_(layout.scene->data()) {
    const float error = errorWithinBudget(layout, kProxyError / grid.cellsPerUnit);
    std::vector<vec3> corners;
    for (uint i = 0; i < layout.instances.size(); ++i) addInstance(i, error, corners);
    if (corners.empty()) return;
    tracer_ = std::make_shared<RayTracer>(corners);
    solid_ = isSolid(layout, grid, *tracer_);
}

/// A cut-out triangle is kept or dropped whole, in proportion to its coverage.
bool ProxyScene::isHole(const Material& material, const TrianglePoint& point) {
    if (material.alphaMode == AlphaMode::opaque) return false;
    const uvec3 corners = point.corners;
    const double threshold = glm::fract(std::numbers::phi * (corners.x + corners.y + corners.z));
    return materials_.finishAt(material, point).alpha < 0.1 + 0.8 * threshold;
}

void ProxyScene::addInstance(uint index, float error, std::vector<vec3>& corners) {
    const std::span<const uint> indices = proxyIndices(layout_, index, error);
    if (indices.empty()) return;
    const Instance& instance = layout_.instances[index];
    const Material& material = layout_.scene->data().materials[instance.material];
    const HostInstance host(layout_, index);

    Part part{&host.primitive(), instance.material};
    const auto place = [&](uint vertex) {
        return glm::clamp(toGridSpace(grid_, host.position(vertex)), -kFarthestCorner, kFarthestCorner);
    };
    for (size_t i = 0; i + 2 < indices.size(); i += 3) {
        const uvec3 triangle = host.triangle(indices, i);
        const mat3 placed(place(triangle.x), place(triangle.y), place(triangle.z));
        const float area = glm::length(glm::cross(placed[1] - placed[0], placed[2] - placed[0])) / 2;
        if (!(area > 0) || isHole(material, {part.primitive, triangle})) continue;
        part.area += area;
        corners.insert(corners.end(), {placed[0], placed[1], placed[2]});
        triangles_.push_back({triangle, static_cast<uint>(parts_.size())});
    }
    parts_.push_back(part);
}

bool ProxyScene::isInside(const RayHit& hit) const {
    return hit.onBack && (solid_ || !layout_.scene->data().materials[materialAt(hit)].doubleSided);
}

std::vector<bool> ProxyScene::doubleSidedTriangles() const {
    std::vector<bool> flags;
    flags.reserve(triangles_.size());
    for (const Triangle& triangle : triangles_)
        flags.push_back(layout_.scene->data().materials[parts_[triangle.part].material].doubleSided);
    return flags;
}

Finish ProxyScene::finishAt(const RayHit& hit) {
    const Part& part = partAt(hit);
    Finish finish = materials_.finishAt(layout_.scene->data().materials[part.material],
                                        {part.primitive, triangles_[hit.triangle].corners, hit.weights});
    // An edit may give it any colour, and no edit's value is worth another capture.
    const bool edited = layout_.scene->editable().materials.contains(part.material);
    if (edited) finish.albedo = vec3(glm::dot(finish.albedo, vec3(1.0F / 3)));
    if (edited || isInside(hit)) finish.emission = vec3(0);
    if (part.area < kSmallestEmitter) finish.emission = glm::min(finish.emission, 1.0F);
    return finish;
}

}  // namespace farframe::render
