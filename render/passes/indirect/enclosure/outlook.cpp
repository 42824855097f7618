#include "render/passes/indirect/enclosure/outlook.h"

#include <algorithm>

namespace farframe::render {
namespace {

constexpr uint kOutlookViewRays = 192;
constexpr uint kOutlookRaysPerSurface = 16;
constexpr uint kSheetViewRays = 32;
constexpr uint kFewestRaysBehindSheets = 8;
constexpr int kMostBackFaces = 4;
constexpr float kLeastSurfaceShare = 0.1F;
// Of the surfaces in view, less the share that may be lit.
constexpr float kDarkShareOfDollsHouse = 0.35F;
constexpr float kFewestDarkRaysOfDollsHouse = 4;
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

/// Rays that cover a view evenly, in grid space.
class ViewRays {
public:
    ViewRays(const ViewSetup& view, const ProbeGrid& grid)
        : grid_(grid), worldFromClip_(glm::inverse(view.clipFromView * view.viewFromWorld)) {}

    bool startWithinScene() const {
        const vec3 eye = toGridSpace(grid_, unproject(dvec2(0), 1));
        return glm::clamp(eye, vec3(0.4F), vec3(grid_.size) - 1.4F) == eye;
    }

    /// Its origin and direction.
    std::pair<vec3, vec3> operator[](uint ray) const {
        const dvec2 screen = 2.0 * r2Sequence(ray, 0.5) - 1.0;
        return {toGridSpace(grid_, unproject(screen, 1)),
                glm::normalize(unproject(screen, 0.5) - unproject(screen, 1))};
    }

private:
    dvec3 unproject(dvec2 screen, double depth) const {
        const dvec4 point = worldFromClip_ * dvec4(screen, depth, 1);
        return dvec3(point) / point.w;
    }

    ProbeGrid grid_;
    dmat4 worldFromClip_;
};

bool isTraceable(vec3 origin) {
    return glm::all(glm::lessThan(glm::abs(origin), vec3(RayTracer::kFarAway)));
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
    std::optional<RayHit> visibleSurface(std::optional<RayHit> hit, vec3 direction) const {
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
        const float glow = std::max({surfel.lit.radiance.r, surfel.lit.radiance.g, surfel.lit.radiance.b});
        if (glow > kFaintestGlow) glowing_.insert(glowVoxel(surfel.position));
        meanGlow_ += glow / static_cast<float>(capture_->surfels.size());
    }
}

Outlook Lookout::look(const ViewSetup& view, std::span<const DirectionalLight> suns, vec3 up, float litShare) const {
    const ViewRays viewRays(view, capture_->grid);
    OutlookRays rays{*capture_, glowing_, up, viewRays.startWithinScene()};

    float surfaces = 0;
    float lit = 0;
    float backs = 0;
    // From outside, exposure goes by the sky and cannot bring out the rooms that are looked into.
    float darkThroughWalls = 0;
    const auto showsDarkRooms = [&] { return darkThroughWalls > (kDarkShareOfDollsHouse - litShare) * surfaces; };
    for (uint ray = 0; ray < kOutlookViewRays; ++ray) {
        const auto [origin, direction] = viewRays[ray];
        if (!isTraceable(origin)) return {};
        if (!rays.foundSky) rays.findsLight(origin, scatteredDirection(ray));
        if (!rays.foundSky) rays.findsLight(origin, direction);
        const std::optional<RayHit> first = capture_->tracer->trace(origin, direction);
        if (const std::optional<RayHit> hit = rays.visibleSurface(first, direction)) {
            const bool isLit = rays.isLit(*hit, ray * kOutlookRaysPerSurface);
            ++surfaces;
            backs += hit->onBack ? 1 : 0;
            lit += isLit ? 1 : 0;
            darkThroughWalls += !isLit && !rays.within && hit->triangle != first->triangle ? 1 : 0;
            rays.foundSky = rays.foundSky || std::ranges::any_of(suns, [&](const DirectionalLight& sun) {
                                return capture_->tracer->escapes(offSurface(*hit), sun.toLight);
                            });
        }
        if (rays.foundSky && (litShare == 0 || (lit > litShare * kOutlookViewRays && !showsDarkRooms()))) return {};
    }
    // What moves is not among the rays' triangles, so a few dark corners beside it must not decide.
    const bool enough = surfaces >= kLeastSurfaceShare * kOutlookViewRays;
    const bool sealed = enough && !rays.foundSky;
    const bool dark =
        (enough && lit <= litShare * surfaces) || (darkThroughWalls >= kFewestDarkRaysOfDollsHouse && showsDarkRooms());
    return {sealed, dark, sealed && backs > kLeastSurfaceShare * surfaces};
}

bool Lookout::isBehindSheets(const ViewSetup& view, vec3 toSun) const {
    const ViewRays viewRays(view, capture_->grid);
    if (!viewRays.startWithinScene()) return false;
    const RayTracer& tracer = *capture_->tracer;
    uint behind = 0;
    for (uint ray = 0; ray < kSheetViewRays; ++ray) {
        const auto [origin, direction] = viewRays[ray];
        const std::optional<RayHit> seen = isTraceable(origin) ? tracer.trace(origin, direction) : std::nullopt;
        const std::optional<RayHit> caster = seen ? tracer.trace(offSurface(*seen), toSun) : std::nullopt;
        if (caster && tracer.escapes(caster->position - caster->normal * kOutlookLift, toSun)) ++behind;
    }
    return behind >= kFewestRaysBehindSheets;
}

}  // namespace farframe::render
