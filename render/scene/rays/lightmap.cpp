#include "render/scene/rays/lightmap.h"

#include <algorithm>
#include <numbers>

#include "render/scene/animation.h"
#include "render/scene/lamps.h"
#include "render/scene/rays/lightmap_texels.h"

namespace farframe::render {
namespace {

constexpr uint kRaysPerTexel = 96;
constexpr uint kLightmapBounces = 8;
// In texels.
constexpr float kSmoothingRadius = 2.6F;
constexpr float kLampHousing = 0.5F;  // casts no shadow

struct PlacedLight {
    const Light* light;
    vec3 position;
    vec3 backward;
};

/// What one texel's rays found, each as a share of them all.
struct TexelOutlook {
    vec3 sky{0};
    vec3 otherAlbedo{0};
    std::vector<uint> texels;  // one for each ray that ends on the lightmap
};

/// As KHR_lights_punctual defines it, with shadows.
vec3 irradianceFrom(const PlacedLight& placed, const LightmapTexel& texel, const RayTracer& tracer) {
    const Light& light = *placed.light;
    const bool isSun = light.type == LightType::directional;
    const float distance = glm::distance(placed.position, texel.position);
    const PunctualLight lamp =
        placeLamp(light, placed.position, placed.backward, light.range.value_or(RayTracer::kFarAway));
    const float share =
        isSun ? glm::dot(texel.normal, placed.backward) : lampFalloff(lamp, texel.position, texel.normal, texel.width);
    if (share <= 0) return vec3(0);
    const vec3 toLight = isSun ? placed.backward : (placed.position - texel.position) / distance;
    const float clear = isSun ? RayTracer::kFarAway : glm::max(distance - kLampHousing * texel.width, 0.0F);
    return tracer.trace(texel.position, toLight, clear) ? vec3(0) : light.color * light.intensity * share;
}

class LightmapBaker {
public:
    LightmapBaker(const Scene& scene, const LightmapOptions& options)
        : scene_(scene),
          options_(options),
          materials_(scene),
          statics_(scene),
          tracer_(statics_.corners),
          texels_(placeTexels(scene, statics_, tracer_, options.size)),
          texelAt_(size_t{options.size.x} * options.size.y) {
        for (uint i = 0; i < texels_.size(); ++i) {
            if (!texels_[i].buried) texelAt_[texels_[i].index] = i;
        }
    }

    std::vector<vec3> bake() {
        std::vector<TexelOutlook> outlooks(texels_.size());
        std::ranges::transform(texels_, outlooks.begin(),
                               [&](const LightmapTexel& texel) { return lookAround(texel); });
        const std::vector<vec3> direct = directRadiance();
        std::vector<vec3> ambient(texels_.size());
        std::vector<vec3> radiance(texels_.size());
        for (uint bounce = 0; bounce < kLightmapBounces; ++bounce) {
            for (size_t i = 0; i < texels_.size(); ++i) radiance[i] = direct[i] + texels_[i].finish.albedo * ambient[i];
            for (size_t i = 0; i < texels_.size(); ++i) {
                vec3 sum(0);
                for (const uint seen : outlooks[i].texels) sum += radiance[seen];
                ambient[i] = outlooks[i].sky + outlooks[i].otherAlbedo * ambient[i] + sum / float{kRaysPerTexel};
            }
        }
        return smoothed(ambient);
    }

private:
    std::optional<uint> texelHit(const RayHit& hit) const {
        const auto [primitive, corners, weights] = statics_.pointAt(hit);
        const Array<vec2>& uvs = primitive->uv1;
        if (hit.onBack || uvs.empty() || !scene_.materials[primitive->material].texture(TextureSlot::lightmap))
            return {};
        const vec2 size(options_.size);
        const uvec2 at = glm::clamp(glm::mat3x2(uvs[corners.x], uvs[corners.y], uvs[corners.z]) * weights * size,
                                    vec2(0), size - 1.0F);
        return texelAt_[at.y * options_.size.x + at.x];
    }

    TexelOutlook lookAround(const LightmapTexel& texel) {
        TexelOutlook outlook;
        // Neighbours look in different directions, and are averaged in the end.
        const vec2 shift = r2Sequence(texel.index);
        for (uint ray = 0; ray < kRaysPerTexel && !texel.buried; ++ray) {
            const vec3 direction = cosineDirection(texel.normal, ray, kRaysPerTexel, shift);
            const std::optional<RayHit> hit = tracer_.trace(texel.position, direction);
            if (!hit) {
                outlook.sky += (direction.y > 0 ? options_.sky : options_.ground) / float{kRaysPerTexel};
            } else if (const std::optional<uint> seen = texelHit(*hit)) {
                outlook.texels.push_back(*seen);
            } else {
                const TrianglePoint point = statics_.pointAt(*hit);
                outlook.otherAlbedo += materials_.finishAt(scene_.materials[point.primitive->material], point).albedo /
                                       float{kRaysPerTexel};
            }
        }
        return outlook;
    }

    /// What each texel emits, and reflects of the lights.
    std::vector<vec3> directRadiance() const {
        const Pose pose(scene_);
        std::vector<PlacedLight> lights;
        for (const uint node : nodesInOrder(scene_, scene_.subscenes[scene_.defaultSubscene].roots)) {
            const dmat4& place = pose.worldFromNode(node);
            if (const std::optional<uint> light = scene_.nodes[node].light) {
                lights.push_back({&scene_.lights[*light], place[3], glm::normalize(dvec3(place[2]))});
            }
        }
        std::vector<vec3> radiance(texels_.size());
        std::ranges::transform(texels_, radiance.begin(), [&](const LightmapTexel& texel) {
            vec3 irradiance(0);
            for (const PlacedLight& light : lights) irradiance += irradianceFrom(light, texel, tracer_);
            return texel.finish.emission + texel.finish.albedo * irradiance * std::numbers::inv_pi_v<float>;
        });
        return radiance;
    }

    float smoothingWeight(const LightmapTexel& texel, const LightmapTexel& other, float radius) const {
        const vec3 offset = (other.position - texel.position) / radius;
        const float nearness = 1 - glm::dot(offset, offset);
        const float alikeness = glm::dot(texel.normal, other.normal) - 0.7F;
        if (nearness <= 0 || alikeness <= 0) return 0;
        if (texel.buried) return alikeness * std::pow(nearness, 8.0F);
        return tracer_.sees(texel.position, other.position) ? alikeness * nearness : 0;
    }

    /// It averages in the world, and so across the seams of charts. Buried texels take the light of the nearest.
    std::vector<vec3> smoothed(std::span<const vec3> ambient) const {
        float radius = 0;
        for (const LightmapTexel& texel : texels_) radius += kSmoothingRadius * texel.width / float(texels_.size());
        const auto keyOf = [](ivec3 cell) { return std::tuple(cell.x, cell.y, cell.z); };
        const auto cellOf = [&](const LightmapTexel& texel) { return ivec3(glm::floor(texel.position / radius)); };
        std::map<std::tuple<int, int, int>, std::vector<uint>> cells;
        for (uint i = 0; i < texels_.size(); ++i) {
            if (!texels_[i].buried) cells[keyOf(cellOf(texels_[i]))].push_back(i);
        }

        std::vector<vec3> image(texelAt_.size());
        for (const LightmapTexel& texel : texels_) {
            vec4 sum(0, 0, 0, 1e-30F);
            for (int around = 0; around < 27; ++around) {
                const auto cell = cells.find(keyOf(cellOf(texel) + ivec3(around % 3, around / 3 % 3, around / 9) - 1));
                if (cell == cells.end()) continue;
                for (const uint i : cell->second)
                    sum += vec4(ambient[i], 1) * smoothingWeight(texel, texels_[i], radius);
            }
            image[texel.index] = vec3(sum) / sum.w;
        }
        return image;
    }

    const Scene& scene_;
    LightmapOptions options_;
    ProxyMaterials materials_;
    StaticTriangles statics_;
    RayTracer tracer_;
    std::vector<LightmapTexel> texels_;
    std::vector<std::optional<uint>> texelAt_;  // by place in the image; unset where unused or buried
};

}  // namespace

std::vector<vec3> bakeLightmap(Scene scene, const LightmapOptions& options) {
    for (Texture& texture : scene.textures) keepThumbnail(texture);
    return LightmapBaker(scene, options).bake();
}

}  // namespace farframe::render
