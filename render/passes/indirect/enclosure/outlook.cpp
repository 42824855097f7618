#include "render/passes/indirect/enclosure/outlook.h"

#include <algorithm>

namespace farframe::render {
namespace {

constexpr uint kOutlookViewRays = 192;
constexpr uint kOutlookRaysPerSurface = 16;
constexpr int kMostBackFaces = 4;
constexpr float kLeastSurfaceShare = 0.1F;
constexpr float kFaintestGlow = 0.05F;
// In cells.
constexpr float kOutlookLift = 0.01F;
constexpr float kGlowVoxelSize = 0.5F;

uint64_t glowVoxel(vec3 position) {
    const glm::vec<3, uint64_t> voxel(ivec3(glm::floor(position / kGlowVoxelSize)) & 0xFFFFF);
    return voxel.x | voxel.y << 20 | voxel.z << 40;
}

vec3 offSurface(const RayHit& hit) {
    return hit.position + hit.normal * kOutlookLift;
}

/// Any run of them covers the sphere evenly.
vec3 scatteredDirection(uint index) {
    const vec2 random = r2Sequence(index, 0.5);
    const float height = 2 * random.x - 1;
    const float angle = glm::radians(360 * random.y);
    return {std::sqrt(1 - height * height) * vec2(std::cos(angle), std::sin(angle)), height};
}

/// Rays around one view, in grid space.
struct OutlookRays {
    const ProbeCapture& capture;
    const std::unordered_set<uint64_t>& glowing;
    vec3 up;
    /// From within the scene, what leaves downward has found the open bottom of a dome or a scan, and not the sky.
    bool within = false;
    bool foundSky = false;

    /// Whether light comes from there.
    bool findsLight(vec3 origin, vec3 direction) {
        if (const std::optional<RayHit> hit = capture.tracer->trace(origin, direction)) return glows(*hit);
        const bool sky = !within || glm::dot(direction, up) > 0;
        foundSky |= sky;
        return sky;
    }

    bool glows(const RayHit& hit) const { return glowing.contains(glowVoxel(offSurface(hit))); }

    bool isLit(const RayHit& hit, uint firstRay) {
        for (uint ray = firstRay; ray < firstRay + kOutlookRaysPerSurface; ++ray) {
            // By the cosine, as light counts.
            if (findsLight(offSurface(hit), glm::normalize(hit.normal * 1.001F + scatteredDirection(ray)))) return true;
        }
        return glows(hit);
    }

    /// The camera looks through the backs of single-sided walls, as into a doll's house.
    std::optional<RayHit> visibleSurface(vec3 origin, vec3 direction) const {
        std::optional<RayHit> hit = capture.tracer->trace(origin, direction);
        for (int passed = 0; hit && hit->onBack && !capture.doubleSided[hit->triangle]; ++passed) {
            if (passed == kMostBackFaces) return std::nullopt;
            hit = capture.tracer->trace(hit->position - hit->normal * kOutlookLift, direction);
        }
        return hit;
    }
};

}  // namespace

Lookout::Lookout(std::shared_ptr<const ProbeCapture> capture) : capture_(std::move(capture)) {
    for (const Surfel& surfel : capture_->surfels) {
        if (glm::any(glm::greaterThan(surfel.lit.radiance, vec3(kFaintestGlow))))
            glowing_.insert(glowVoxel(surfel.position));
    }
}

Outlook Lookout::look(const ViewSetup& view, std::span<const DirectionalLight> suns, vec3 up, float litShare) const {
    const ProbeGrid& grid = capture_->grid;
    const dmat4 worldFromClip = glm::inverse(view.clipFromView * view.viewFromWorld);
    const auto unproject = [&](dvec2 screen, double depth) {
        const dvec4 point = worldFromClip * dvec4(screen, depth, 1);
        return dvec3(point) / point.w;
    };
    const vec3 eye = toGridSpace(grid, unproject(dvec2(0), 1));
    OutlookRays rays{*capture_, glowing_, up, glm::clamp(eye, vec3(0.4F), vec3(grid.size) - 1.4F) == eye};

    float surfaces = 0;
    float lit = 0;
    for (uint ray = 0; ray < kOutlookViewRays; ++ray) {
        const dvec2 screen = 2.0 * r2Sequence(ray, 0.5) - 1.0;
        const vec3 origin = toGridSpace(grid, unproject(screen, 1));
        const vec3 direction = glm::normalize(unproject(screen, 0.5) - unproject(screen, 1));
        if (!glm::all(glm::lessThan(glm::abs(origin), vec3(RayTracer::kFarAway)))) return {};
        if (!rays.foundSky) rays.findsLight(origin, scatteredDirection(ray));
        if (!rays.foundSky) rays.findsLight(origin, direction);
        if (const std::optional<RayHit> hit = rays.visibleSurface(origin, direction)) {
            ++surfaces;
            lit += rays.isLit(*hit, ray * kOutlookRaysPerSurface) ? 1 : 0;
            rays.foundSky = rays.foundSky || std::ranges::any_of(suns, [&](const DirectionalLight& sun) {
                                return capture_->tracer->escapes(offSurface(*hit), sun.toLight);
                            });
        }
        if (rays.foundSky && (litShare == 0 || lit > litShare * kOutlookViewRays)) return {};
    }
    // What moves is not among the rays' triangles, so a few dark corners beside it must not decide.
    const bool enough = surfaces >= kLeastSurfaceShare * kOutlookViewRays;
    return {.sealed = enough && !rays.foundSky, .dark = enough && lit <= litShare * surfaces};
}

}  // namespace farframe::render
