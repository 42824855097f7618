#include "render/passes/indirect/probes/capture/probe_site.h"

#include <algorithm>
#include <glm/packing.hpp>

namespace farframe::render {
namespace {

// In cells.
constexpr float kProbeClearance = 0.2F;
constexpr float kLongestEscape = 0.55F;
constexpr float kPlaneRounding = 0.01F;  // the most that 8 bits move a plane

constexpr size_t kMostCandidatePlanes = 16;
// Hiding what a probe does see only hands it to another probe, whereas the opposite leaks light.
constexpr float kCostOfOverclipping = 0.4F;
// The corner of a room may take up little of a probe's cells, but that is where light from outside would show most.
constexpr float kGainOfShuttingOut = kProbeRays;

/// A distance along each of a probe's rays.
using RayLengths = std::array<float, kProbeRays>;

struct CandidatePlane {
    vec4 plane;
    RayLengths crossings;
};

std::optional<RayHit> nearestSurface(const RayTracer& tracer, vec3 position) {
    std::optional<RayHit> nearest;
    for (int side = 0; side < 6; ++side) {
        const float reach = nearest ? nearest->distance : kLongestEscape;
        if (const auto hit = tracer.trace(position, nearlyAlongAxis(side), reach)) nearest = hit;
    }
    return nearest;
}

/// To the faces of the eight cells around a grid point, from `offset` beside it.
float distanceToLeave(vec3 offset, vec3 direction) {
    const vec3 distances = (1.0F - offset * glm::sign(direction)) / glm::max(glm::abs(direction), 1e-6F);
    return glm::max(glm::min(distances.x, glm::min(distances.y, distances.z)), 0.0F);
}

/// The distinct planes of the walls before `hidden`, and of what rays end on before `exits`, relative to `point`.
std::vector<CandidatePlane> candidatePlanes(vec3 point, vec3 position, const ProbeRays& rays, const RayLengths& exits,
                                            std::span<const HiddenProbe> hidden) {
    std::vector<CandidatePlane> candidates;
    const auto consider = [&](const RayHit& hit) {
        const vec4 plane(hit.normal, glm::dot(hit.normal, point - hit.position));
        const auto isAlike = [&](const CandidatePlane& other) { return glm::distance(plane, other.plane) < 0.05F; };
        if (candidates.size() == kMostCandidatePlanes || std::ranges::any_of(candidates, isAlike)) return;

        CandidatePlane& candidate = candidates.emplace_back(CandidatePlane{plane, {}});
        const float height = glm::dot(hit.normal, position - hit.position);
        std::ranges::transform(rays, candidate.crossings.begin(), [&](const ProbeRay& ray) {
            return height / std::max(-glm::dot(hit.normal, ray.direction), 1e-9F);
        });
    };
    for (const HiddenProbe& probe : hidden) consider(probe.wall);
    for (uint turn = 0; turn < kProbeRays; ++turn) {
        const uint index = turn * 49 % kProbeRays;  // so that the first few cover the sphere
        const std::optional<RayHit>& hit = rays[index].hit;
        if (hit && hit->distance < exits[index]) consider(*hit);
    }
    return candidates;
}

/// How much hidden space the plane takes from what is still `claimed`, less the cost of what it takes of the `seen`.
float gainOf(const CandidatePlane& candidate, const RayLengths& claimed, const RayLengths& seen) {
    float gain = 0;
    for (uint i = 0; i < kProbeRays; ++i) {
        const float crossing = candidate.crossings[i];
        gain += std::max(claimed[i] - std::max(crossing, seen[i]), 0.0F) -
                kCostOfOverclipping * std::max(std::min(claimed[i], seen[i]) - crossing, 0.0F);
    }
    return gain;
}

float trustOf(const ProxyScene& scene, const ProbeRays& rays, const RayLengths& claimed, const RayLengths& seen) {
    float inside = 0;
    float room = 0;
    float claimedSum = 1e-6F;
    float rightlyClaimed = 0;
    for (uint i = 0; i < kProbeRays; ++i) {
        const std::optional<RayHit>& hit = rays[i].hit;
        inside += hit && scene.isInside(*hit) ? 1.0F / kProbeRays : 0;
        room += (hit ? std::min(hit->distance, 2.0F) : 2) / kProbeRays;
        claimedSum += claimed[i];
        rightlyClaimed += std::min(claimed[i], seen[i]);
    }
    const float outside = 1 - glm::smoothstep(0.2F, 0.6F, inside);
    return outside * glm::smoothstep(0.2F, 1.0F, room) * std::pow(rightlyClaimed / claimedSum, 6.0F);
}

}  // namespace

vec3 relocateProbe(const ProxyScene& scene, vec3 point) {
    const RayTracer& tracer = *scene.tracer();
    vec3 position = point;
    for (int move = 0; move < 3; ++move) {
        const std::optional<RayHit> nearest = nearestSurface(tracer, position);
        if (!nearest) break;
        if (move == 0 && scene.isInside(*nearest)) {
            position = nearest->position - nearest->normal * kPlaneRounding;
            continue;
        }
        const float shortfall = kProbeClearance - glm::dot(nearest->normal, position - nearest->position);
        if (shortfall < kPlaneRounding) break;
        const std::optional<RayHit> opposite = tracer.trace(position, nearest->normal, 2 * shortfall);
        position += nearest->normal * (opposite ? opposite->distance / 2 : shortfall);
    }
    return position;
}

ProbeSite fitProbeSite(const ProxyScene& scene, vec3 point, vec3 position, const ProbeRays& rays,
                       std::vector<HiddenProbe> hidden) {
    RayLengths claimed;
    RayLengths seen;
    for (uint i = 0; i < kProbeRays; ++i) {
        claimed[i] = distanceToLeave(position - point, rays[i].direction);
        seen[i] = rays[i].hit ? std::min(rays[i].hit->distance, claimed[i]) : claimed[i];
    }

    const std::vector<CandidatePlane> candidates = candidatePlanes(point, position, rays, claimed, hidden);
    const auto behind = [&](vec4 plane) {
        return [=](const HiddenProbe& probe) { return glm::dot(plane, vec4(probe.position - point, 1)) < 0; };
    };
    ProbeSite site{.planes = uvec4(glm::packSnorm4x8({0, 0, 0, 1}))};
    for (int slot = 0; slot < 4; ++slot) {
        const CandidatePlane* best = nullptr;
        float bestGain = 1e-3F;
        for (const CandidatePlane& candidate : candidates) {
            const float gain =
                gainOf(candidate, claimed, seen) +
                kGainOfShuttingOut * static_cast<float>(std::ranges::count_if(hidden, behind(candidate.plane)));
            if (gain > bestGain) std::tie(best, bestGain) = std::tuple(&candidate, gain);
        }
        if (best == nullptr) break;
        site.planes[slot] = glm::packSnorm4x8({vec3(best->plane), (best->plane.w - kPlaneRounding) / kPlaneReach});
        for (uint i = 0; i < kProbeRays; ++i) claimed[i] = std::min(claimed[i], best->crossings[i]);
        std::erase_if(hidden, behind(best->plane));
    }
    site.trust = trustOf(scene, rays, claimed, seen);
    return site;
}

}  // namespace farframe::render
