#include "render/passes/indirect/probes/capture/surfels.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include "render/scene/lamps.h"

namespace farframe::render {
namespace {

// In cells.
constexpr float kSurfelSize = 0.5F;
constexpr float kSurfelLift = 0.01F;
constexpr float kLampRadius = 0.15F;  // a lamp's own housing casts no shadow

constexpr uint kNoSurfel = ~0U;
constexpr uint kMostSurfelsInVoxel = 6;
constexpr uint kShadowRaysPerSurfel = 4;
constexpr float kBrightestSurfel = 1e9F;

/// Surfels merge only if they face the same way and are of one material.
uint64_t voxelKey(const RayHit& hit, uint material) {
    const vec3 size = glm::abs(hit.normal);
    const int axis = size.x >= glm::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    const glm::vec<3, uint64_t> voxel(ivec3(glm::floor(hit.position / kSurfelSize)) & 0xFFF);
    const uint64_t facing = 2 * axis + (hit.normal[axis] < 0 ? 1 : 0);
    return voxel.x | voxel.y << 12 | voxel.z << 24 | facing << 36 | uint64_t{material} << 39;
}

struct LampShare {
    vec3 position;
    vec3 irradiance;
    float weight;
};

/// Shadow rays go to evenly spaced places in the sum of the lamps' light, so their number has a bound.
vec3 shadowedIrradiance(std::span<const LampShare> lamps, const Surfel& surfel, float phase, const RayTracer& tracer) {
    float total = 0;
    for (const LampShare& lamp : lamps) total += lamp.weight;
    const float stride = total / kShadowRaysPerSurfel;
    vec3 sum(0);
    for (const LampShare& lamp : lamps) {
        const float before = std::floor(phase);
        phase += lamp.weight / stride;
        const float picks = std::floor(phase) - before;
        if (!(picks > 0)) continue;
        const vec3 offset = lamp.position - surfel.position;
        const float reach = glm::max(1 - kLampRadius / glm::length(offset), 0.0F);
        if (tracer.sees(surfel.position, surfel.position + offset * reach)) {
            sum += lamp.irradiance * (picks * stride / lamp.weight);
        }
    }
    return sum;
}

void addReflection(LitSurfel& surfel, vec3 irradiance) {
    surfel.radiance += surfel.albedo * glm::min(irradiance, kBrightestSurfel) * std::numbers::inv_pi_v<float>;
}

}  // namespace

uint SurfelCloud::surfelAt(const RayHit& hit) {
    const vec3 position = hit.position + hit.normal * kSurfelLift;
    uint& last = lastInVoxel_.try_emplace(voxelKey(hit, scene_.materialAt(hit)), kNoSurfel).first->second;
    // A floor may run on under a wall, and the sun outside must not light the part inside.
    uint tried = 0;
    for (uint surfel = last; surfel != kNoSurfel; surfel = records_[surfel].next) {
        if (++tried == kMostSurfelsInVoxel || scene_.tracer()->sees(position, surfels_[surfel].position)) return surfel;
    }
    const Finish finish = scene_.finishAt(hit);
    records_.push_back({.next = std::exchange(last, surfels_.size())});
    surfels_.push_back({position, {hit.normal, 0, finish.albedo, finish.emission}});
    return last;
}

uint SurfelCloud::sourceAt(const RayHit& hit, uint probe, float trust) {
    const uint surfel = surfelAt(hit);
    const float distance = hit.distance + 4 * (1 - trust);
    if (distance < records_[surfel].probeDistance) {
        records_[surfel].probeDistance = distance;
        surfels_[surfel].lit.probe = probe;
    }
    return kSkySources + surfel;
}

void addLampLight(std::span<Surfel> surfels, std::span<const PunctualLight> lights, const ProbeGrid& grid,
                  const RayTracer& tracer) {
    std::vector<PunctualLight> placed(lights.begin(), lights.end());
    for (PunctualLight& light : placed) {
        light.position = toGridSpace(grid, light.position);
        light.range *= grid.cellsPerUnit;
        light.intensity = glm::min(light.intensity * grid.cellsPerUnit * grid.cellsPerUnit, kBrightestSurfel);
    }

    // Each block of cells lists the lights that reach it, when a surfel first asks.
    constexpr float kBlockSize = 4;
    std::map<std::tuple<float, float, float>, std::vector<const PunctualLight*>> blocks;
    const auto lightsNear = [&](vec3 position) -> const std::vector<const PunctualLight*>& {
        const vec3 low = glm::floor(position / kBlockSize) * kBlockSize;
        const auto [block, isNew] = blocks.try_emplace({low.x, low.y, low.z});
        for (size_t i = 0; isNew && i < placed.size(); ++i) {
            const vec3 nearest = glm::clamp(placed[i].position, low, low + kBlockSize);
            if (glm::distance(placed[i].position, nearest) < placed[i].range) block->second.push_back(&placed[i]);
        }
        return block->second;
    };

    std::vector<LampShare> lamps;
    double phase = 0;
    for (Surfel& surfel : surfels) {
        lamps.clear();
        for (const PunctualLight* light : lightsNear(surfel.position)) {
            const vec3 irradiance =
                light->intensity * lampFalloff(*light, surfel.position, surfel.lit.normal, kSurfelSize);
            const float weight = irradiance.r + irradiance.g + irradiance.b;
            if (weight > 1e-20F) lamps.push_back({light->position, irradiance, weight});
        }
        phase = glm::fract(phase + std::numbers::phi);
        addReflection(surfel.lit, shadowedIrradiance(lamps, surfel, static_cast<float>(phase), tracer));
    }
}

std::vector<LitSurfel> litBySuns(std::span<const Surfel> surfels, std::span<const DirectionalLight> suns, float scale,
                                 const RayTracer& tracer) {
    std::vector<LitSurfel> lit(surfels.size());
    std::ranges::transform(surfels, lit.begin(), [&](const Surfel& surfel) {
        LitSurfel result = surfel.lit;
        for (const DirectionalLight& sun : suns) {
            const float cosine = glm::dot(result.normal, sun.toLight);
            if (cosine <= 0 || sun.irradiance == vec3(0)) continue;
            if (sun.castsShadows == 0 || tracer.escapes(surfel.position, sun.toLight)) {
                addReflection(result, sun.irradiance * cosine);
            }
        }
        result.radiance *= scale;
        return result;
    });
    return lit;
}

}  // namespace farframe::render
