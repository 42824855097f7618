#include "render/scene/rays/lightmap_texels.h"

#include <map>
#include <numbers>

#include "render/scene/animation.h"

namespace farframe::render {
namespace {

// In texels.
constexpr float kBilinearReach = 1.42F;
constexpr float kTexelLift = 0.04F;

constexpr uint kRaysForBurial = 8;

/// The weights of the point of a flat triangle that is nearest to `point`.
vec3 nearestWeights(const glm::mat3x2& corners, vec2 point) {
    const vec2 along = glm::inverse(glm::mat2(corners[1] - corners[0], corners[2] - corners[0])) * (point - corners[0]);
    vec3 nearest(1 - along.x - along.y, along.x, along.y);
    if (glm::all(glm::greaterThanEqual(nearest, vec3(0)))) return nearest;
    float least = RayTracer::kFarAway;
    for (int from = 0; from < 3; ++from) {
        const int to = (from + 1) % 3;
        const vec2 edge = corners[to] - corners[from];
        vec3 weights(0);
        weights[to] = glm::clamp(glm::dot(point - corners[from], edge) / glm::dot(edge, edge), 0.0F, 1.0F);
        weights[from] = 1 - weights[to];
        const float distance = glm::distance(corners * weights, point);
        if (distance < least) std::tie(least, nearest) = std::pair(distance, weights);
    }
    return nearest;
}

/// Offers each triangle the texels around it. A texel goes to the nearest, unless it is buried there.
class TexelPlacer {
public:
    TexelPlacer(const Scene& scene, const RayTracer& tracer, uvec2 size)
        : scene_(scene), materials_(scene), tracer_(tracer), size_(size) {}

    void add(TrianglePoint point, const mat3& world) {
        const Material& material = scene_.materials[point.primitive->material];
        const Array<vec2>& uvs = point.primitive->uv1;
        if (!material.texture(TextureSlot::lightmap) || uvs.empty()) return;
        const vec2 size(size_);
        const glm::mat3x2 flat(uvs[point.corners.x] * size, uvs[point.corners.y] * size, uvs[point.corners.z] * size);
        const float flatArea = glm::abs(glm::determinant(glm::mat2(flat[1] - flat[0], flat[2] - flat[0])));
        const vec3 across = glm::cross(world[1] - world[0], world[2] - world[0]);
        if (flatArea < 1e-4F) return;

        LightmapTexel texel{.normal = glm::normalize(across), .width = std::sqrt(glm::length(across) / flatArea)};
        const uvec2 low = glm::max(glm::min(flat[0], glm::min(flat[1], flat[2])) - 1.0F, 0.0F);
        const uvec2 high = glm::clamp(glm::max(flat[0], glm::max(flat[1], flat[2])) + 1.0F, vec2(0), size - 1.0F);
        for (uint y = low.y; y <= high.y; ++y) {
            for (uint x = low.x; x <= high.x; ++x) {
                const vec2 center = vec2(x, y) + 0.5F;
                const vec3 weights = nearestWeights(flat, center);
                // Off the very edge, where a neighbouring wall may begin.
                point.weights = glm::mix(weights, vec3(1.0F / 3), 0.01F);
                texel.index = y * size_.x + x;
                texel.position = world * point.weights + texel.normal * (kTexelLift * texel.width);
                offer(texel, glm::distance(flat * weights, center), material, point);
            }
        }
    }

    std::vector<LightmapTexel> texels() const {
        std::vector<LightmapTexel> all;
        all.reserve(claims_.size());
        for (const auto& [index, claim] : claims_) all.push_back(claim.texel);
        return all;
    }

private:
    struct Claim {
        LightmapTexel texel;
        float cost = RayTracer::kFarAway;
    };

    void offer(LightmapTexel texel, float distance, const Material& material, const TrianglePoint& point) {
        if (distance > kBilinearReach) return;
        Claim& claim = claims_[texel.index];
        if (distance >= claim.cost) return;
        uint backs = 0;
        for (uint ray = 0; ray < kRaysForBurial; ++ray) {
            const auto hit =
                tracer_.trace(texel.position, cosineDirection(texel.normal, ray, kRaysForBurial, vec2(0.5F)));
            backs += hit && hit->onBack ? 1 : 0;
        }
        texel.buried = backs > kRaysForBurial / 4;
        texel.finish = materials_.finishAt(material, point);
        const float cost = distance + (texel.buried ? kBilinearReach : 0);
        if (cost < claim.cost) claim = {texel, cost};
    }

    const Scene& scene_;
    ProxyMaterials materials_;
    const RayTracer& tracer_;
    uvec2 size_;
    std::map<uint, Claim> claims_;
};

bool stopsLight(const Scene& scene, const Primitive& primitive) {
    const Material& material = scene.materials[primitive.material];
    return primitive.topology == Topology::triangles && material.alphaMode == AlphaMode::opaque &&
           material.transmission == 0 && material.surface != SurfaceKind::water;
}

}  // namespace

StaticTriangles::StaticTriangles(const Scene& scene) {
    const Pose pose(scene);
    for (const uint index : nodesInOrder(scene, scene.subscenes[scene.defaultSubscene].roots)) {
        const Node& node = scene.nodes[index];
        const bool isDrawn = node.mesh && !node.decalDepth && node.shadowRole != ShadowRole::hiddenCaster;
        if (!isDrawn || node.skin || node.floats || pose.canMove(index)) continue;
        const mat4 worldFromMesh(pose.worldFromNode(index));
        const bool mirrored = glm::determinant(pose.worldFromNode(index)) < 0;
        for (const Primitive& primitive : scene.meshes[*node.mesh].primitives) {
            if (!stopsLight(scene, primitive)) continue;
            for (size_t first = 0; first < primitive.indices.size(); first += 3) {
                uvec3 vertices(primitive.indices[first], primitive.indices[first + 1], primitive.indices[first + 2]);
                if (mirrored) std::swap(vertices.y, vertices.z);
                triangles.push_back({&primitive, vertices});
                for (int i = 0; i < 3; ++i)
                    corners.emplace_back(worldFromMesh * vec4(primitive.positions[vertices[i]], 1));
            }
        }
    }
}

TrianglePoint StaticTriangles::pointAt(const RayHit& hit) const {
    return {triangles[hit.triangle].primitive, triangles[hit.triangle].corners, hit.weights};
}

std::vector<LightmapTexel> placeTexels(const Scene& scene, const StaticTriangles& statics, const RayTracer& tracer,
                                       uvec2 size) {
    TexelPlacer placer(scene, tracer, size);
    for (size_t i = 0; i < statics.triangles.size(); ++i) {
        const vec3* corners = &statics.corners[3 * i];
        placer.add(statics.triangles[i], {corners[0], corners[1], corners[2]});
    }
    return placer.texels();
}

vec3 cosineDirection(vec3 normal, uint index, uint count, vec2 shift) {
    // A point of the unit sphere that rests on the surface, seen from where it touches.
    const float height = 1 - 2 * (static_cast<float>(index) + shift.x) / static_cast<float>(count);
    const float angle =
        2 * std::numbers::pi_v<float> * (std::numbers::phi_v<float> * static_cast<float>(index) + shift.y);
    const float radius = std::sqrt(glm::max(1 - height * height, 0.0F));
    return glm::normalize(normal * 1.001F + vec3(radius * std::cos(angle), height, radius * std::sin(angle)));
}

}  // namespace farframe::render
