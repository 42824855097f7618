#include "render/passes/indirect/probes/capture/reflection_sites.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace farframe::render {
namespace {

constexpr size_t kMostReflectionCubes = 8;
// Where more of the sky shows than this, it is the better reflection.
constexpr float kOpenAir = 0.2F;
// A space with fewer probes is a nook.
constexpr size_t kSmallestRoom = 27;
// A cube serves probes up to this many of its clearances away.
constexpr float kCubeReach = 3;

/// The enclosed probes, and the ways between them.
struct Interior {
    const ProbeGrid& grid;
    std::span<const ProbeOutlook> outlooks;
    std::span<const ProbeSite> probes;

    bool holds(uint probe) const { return outlooks[probe].openness < kOpenAir; }

    /// Visits the probes within `steps` of `seed`, nearest first. It goes on from those for which `enter` is true.
    template <typename Enter>
    void flood(uint seed, float steps, Enter enter) const {
        std::vector<bool> visited(grid.count);
        visited[seed] = true;
        std::vector<std::pair<uint, float>> queue{{seed, 0}};
        for (size_t next = 0; next < queue.size(); ++next) {
            const auto [probe, step] = queue[next];
            if (step > steps || !enter(probe, step)) continue;
            for (uint bit = 0; bit < kNeighbourBits; ++bit) {
                if ((probes[probe].neighbours >> bit & 1) == 0) continue;
                const uint neighbour = neighbourOf(grid, probe, bit);
                if (visited[neighbour] || !holds(neighbour)) continue;
                visited[neighbour] = true;
                queue.emplace_back(neighbour, step + glm::length(vec3(neighbourStep(bit))));
            }
        }
    }
};

std::vector<uint> chooseCubeProbes(const Interior& interior) {
    std::vector<uint> candidates(interior.grid.count);
    std::iota(candidates.begin(), candidates.end(), 0U);
    std::erase_if(candidates,
                  [&](uint probe) { return !interior.holds(probe) || interior.probes[probe].trust < 0.5F; });
    std::ranges::stable_sort(candidates, std::greater(),
                             [&](uint probe) { return interior.outlooks[probe].clearance; });

    std::vector<uint> chosen;
    std::vector<bool> served(interior.grid.count);
    for (const uint candidate : candidates) {
        if (served[candidate] || chosen.size() == kMostReflectionCubes) continue;
        size_t gained = 0;
        interior.flood(candidate, kCubeReach * interior.outlooks[candidate].clearance, [&](uint probe, float) {
            if (served[probe]) return false;
            served[probe] = true;
            ++gained;
            return true;
        });
        if (gained >= std::max(kSmallestRoom, candidates.size() / 50)) chosen.push_back(candidate);
    }
    return chosen;
}

/// As cubeTexelVector in cube.glsl.
vec3 cubeTexelDirection(uint face, uint texel) {
    const vec2 p =
        (vec2(texel % kReflectionCubeSize, texel / kReflectionCubeSize) + 0.5F) * (2.0F / kReflectionCubeSize) - 1.0F;
    const float side = face % 2 == 0 ? 1 : -1;
    if (face < 2) return glm::normalize(vec3(side, -p.y, -p.x * side));
    return glm::normalize(face < 4 ? vec3(p.x, side, p.y * side) : vec3(p.x * side, -p.y, side));
}

/// Each wall of the box stands as far off as most of what its face sees, so that columns and furniture do not count.
CubeSite traceCube(uint probe, vec3 center, const RayTracer& tracer, SurfelCloud& surfels, std::vector<uint>& sources) {
    constexpr float kSkyDistance = 100;
    CubeSite site{center, center, center, probe};
    std::array<float, size_t{kReflectionCubeSize} * kReflectionCubeSize> depths{};
    for (uint face = 0; face < 6; ++face) {
        const int axis = static_cast<int>(face / 2);
        for (uint texel = 0; texel < depths.size(); ++texel) {
            const vec3 direction = cubeTexelDirection(face, texel);
            const std::optional<RayHit> hit = tracer.trace(center, direction);
            sources.push_back(hit ? surfels.sourceAt(*hit, probe, 0) : 0);
            depths[texel] = (hit ? hit->distance : kSkyDistance) * std::abs(direction[axis]);
        }
        auto* const wall = depths.begin() + depths.size() * 3 / 4;
        std::ranges::nth_element(depths, wall);
        (face % 2 == 0 ? site.boxMax : site.boxMin)[axis] += face % 2 == 0 ? *wall : -*wall;
    }
    return site;
}

}  // namespace

ReflectionCubes captureReflectionCubes(const ProbeGrid& grid, std::span<const ProbeOutlook> outlooks,
                                       std::span<ProbeSite> probes, const RayTracer& tracer, SurfelCloud& surfels) {
    const Interior interior{grid, outlooks, probes};
    ReflectionCubes cubes{{{.probe = grid.count}},
                          std::vector<uint>(size_t{6} * kReflectionCubeSize * kReflectionCubeSize)};
    std::vector<float> remoteness(grid.count, RayTracer::kFarAway);
    for (const uint seed : chooseCubeProbes(interior)) {
        const float clearance = outlooks[seed].clearance;
        interior.flood(seed, 2 * kCubeReach * clearance, [&](uint probe, float steps) {
            if (steps / clearance >= remoteness[probe]) return false;
            remoteness[probe] = steps / clearance;
            probes[probe].cube = cubes.sites.size();
            return true;
        });
        cubes.sites.push_back(traceCube(seed, outlooks[seed].position, tracer, surfels, cubes.sources));
    }
    return cubes;
}

}  // namespace farframe::render
