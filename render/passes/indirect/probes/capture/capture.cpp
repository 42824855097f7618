#include "render/passes/indirect/probes/capture/capture.h"

#include "render/gpu/uploader.h"
#include "render/passes/indirect/probes/capture/probe_site.h"
#include "render/passes/indirect/probes/capture/reflection_sites.h"
#include "render/passes/lights/scene_lights.h"
#include "render/scene/gpu/kept.h"

namespace farframe::render {
namespace {

/// Traces a grid's probes one by one.
class ProbeTracer {
public:
    ProbeTracer(const ProbeGrid& grid, const ProxyScene& scene, SurfelCloud& surfels)
        : sources(size_t{grid.count} * kProbeRays), grid_(grid), scene_(scene), surfels_(surfels) {
        for (uint ray = 0; ray < kProbeRays; ++ray) directions_[ray] = probeRay(ray);
        for (uint probe = 0; probe < grid.count; ++probe)
            positions_.push_back(relocateProbe(scene, gridPoint(grid, probe)));
    }

    void traceNext() {
        const auto probe = static_cast<uint>(sites.size());
        const ivec3 point = gridPoint(grid_, probe);
        const ivec3 odd = point & 1;
        const vec3 position = positions_[probe];
        ProbeRays rays;
        for (uint ray = 0; ray < kProbeRays; ++ray) {
            const vec3 direction = directions_[ray] * vec3(1 - 2 * odd);
            rays[ray] = {direction, scene_.tracer()->trace(position, direction)};
        }
        Neighbourhood around = lookAtNeighbours(probe);
        sites.push_back(fitProbeSite(scene_, point, position, rays, std::move(around.hidden)));
        sites.back().neighbours = around.seen;
        outlooks.push_back(outlookOf(position, rays));

        const uint set = odd.x + 2 * odd.y + 4 * odd.z;
        for (uint ray = 0; ray < kProbeRays; ++ray) {
            const std::optional<RayHit>& hit = rays[ray].hit;
            sources[size_t{ray} * grid_.count + probe] =
                hit ? surfels_.sourceAt(*hit, probe, sites[probe].trust) : set * kProbeRays + ray;
        }
    }

    std::vector<ProbeSite> sites;
    std::vector<ProbeOutlook> outlooks;
    std::vector<uint> sources;

private:
    struct Neighbourhood {
        uint seen = 0;  // see ProbeSite::neighbours
        std::vector<HiddenProbe> hidden;
    };

    static ProbeOutlook outlookOf(vec3 position, const ProbeRays& rays) {
        float misses = 0;
        float closeness = 1e-3F;
        for (const ProbeRay& ray : rays) {
            misses += ray.hit ? 0 : 1;
            closeness += ray.hit ? 1 / glm::max(ray.hit->distance, 1e-3F) : 0;
        }
        return {position, misses / kProbeRays, kProbeRays / closeness};
    }

    Neighbourhood lookAtNeighbours(uint probe) const {
        const RayTracer& tracer = *scene_.tracer();
        const ivec3 point = gridPoint(grid_, probe);
        Neighbourhood around;
        for (uint bit = 0; bit < kNeighbourBits; ++bit) {
            if (glm::any(glm::greaterThanEqual(uvec3(point + neighbourStep(bit)), grid_.size))) continue;
            const vec3 other = positions_[neighbourOf(grid_, probe, bit)];
            const float distance = glm::distance(positions_[probe], other);
            const vec3 direction = (other - positions_[probe]) / distance;
            const std::optional<RayHit> wall =
                distance > 0 ? tracer.trace(positions_[probe], direction, distance) : std::nullopt;
            if (!wall) {
                around.seen |= 1U << bit;
            } else if (const auto farSide = tracer.trace(other, -direction, distance);
                       farSide && !scene_.isInside(*farSide)) {
                around.hidden.push_back({other, *wall});
            }
        }
        return around;
    }

    const ProbeGrid& grid_;
    const ProxyScene& scene_;
    SurfelCloud& surfels_;
    std::array<vec3, kProbeRays> directions_{};
    std::vector<vec3> positions_;
};

/// The slow part of a capture.
struct ProbeTracing {
    Array<ProbeSite> sites;
    Array<uint> raySources, cubeSources;
    Array<CubeSite> cubes;
    Array<Surfel> surfels;
};

std::optional<ProbeTracing> traceProbes(const SceneLayout& layout, const ProbeGrid& grid, ProxyScene& scene,
                                        const std::stop_token& stop) {
    SurfelCloud cloud(scene);
    ProbeTracer traced(grid, scene, cloud);
    while (traced.sites.size() < grid.count) {
        if (stop.stop_requested()) return std::nullopt;
        traced.traceNext();
    }
    ReflectionCubes cubes = captureReflectionCubes(grid, traced.outlooks, traced.sites, *scene.tracer(), cloud);
    std::vector<Surfel> surfels = cloud.take();
    if (!surfels.empty()) addLampLight(surfels, sceneLights(layout)->atRest, grid, *scene.tracer());
    return ProbeTracing{std::move(traced.sites), std::move(traced.sources), std::move(cubes.sources),
                        std::move(cubes.sites), std::move(surfels)};
}

}  // namespace

std::shared_ptr<const ProbeCapture> captureProbes(const std::shared_ptr<gpu::Device>& device, const SceneLayout& layout,
                                                  uint probes, const std::stop_token& stop) {
    if (layout.bounds.empty()) return nullptr;
    const ProbeGrid grid = fitProbeGrid(layout.bounds, probes);
    ProxyScene scene(layout, grid);
    if (!scene.tracer()) return nullptr;

    std::optional<ProbeTracing> traced = keptOrMade<ProbeTracing>(
        layout, fmt::format("{} probes", probes), [&] { return traceProbes(layout, grid, scene, stop); });
    if (!traced || traced->surfels.empty()) return nullptr;

    gpu::Uploader uploader(device);
    ProbeCapture capture{.grid = grid,
                         .tracer = scene.tracer(),
                         .doubleSided = scene.doubleSidedTriangles(),
                         .surfels = std::move(traced->surfels.vector()),
                         .cubes = std::move(traced->cubes.vector()),
                         .sites = uploader.buffer(traced->sites.vector()),
                         .raySources = uploader.buffer(traced->raySources.vector()),
                         .cubeSources = uploader.buffer(traced->cubeSources.vector())};
    uploader.finish();
    return std::make_shared<ProbeCapture>(std::move(capture));
}

}  // namespace farframe::render
