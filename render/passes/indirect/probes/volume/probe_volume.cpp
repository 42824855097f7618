#include "render/passes/indirect/probes/volume/probe_volume.h"

#include "render/passes/indirect/probes/light/probe_store.h"
#include "render/passes/indirect/probes/volume/params.h"
#include "render/passes/indirect/probes/volume/shaders.h"

namespace farframe::render {

void ProbeVolume::bind(Pass& pass) const {
    pass.use(environment)
        .constant("kHasProbeVolume", means.has_value())
        .read("probeMeans", means)
        .read("probeSlopes", slopes)
        .read("ProbeVolume", constants);
}

ProbeVolume probeVolume(const Frame& frame, const Probes& probes) {
    if (!probes.lit) return {probes.environment};
    Graph& graph = frame.graph;
    const Graph::Pure pure(graph, Purity::everywhere);
    const ProbeGrid& grid = probes.lit->set->traced().capture->grid;
    const uvec3 voxels = glm::max((grid.size - 1U) * kVoxelsPerProbeCell, 2U);
    const auto volume = [&](std::string_view name, Format format, Meaning meaning) {
        return graph.cached(name, {format, voxels, 1, voxels.z, Shape::volume}, std::move(meaning));
    };
    const auto [means, valid] = volume(
        "probe_means", Format::r11g11b10f,
        {"Mean radiance over all directions, in slices along Z, before `environment.intensity`.", {radianceField()}});
    const Field slope{.name = "slope", .components = 3, .scale = 2, .bias = -1, .look = Look::direction};
    const Image slopes = volume("probe_slopes", Format::rgba8,
                                {"The mean direction of that light, and how much of the sky a reflection shows.",
                                 {slope, fractionField("openness")}})
                             .resource;

    auto& resampled = graph.state<std::shared_ptr<const ProbeSet>>("probe_volume");
    graph.pass("probe_volume", shaders::probe_volume)
        .about("Resamples the probes into volume textures that are quick to filter.")
        .when(std::exchange(resampled, probes.lit->set) != probes.lit->set || !valid)
        .use(probes)
        .write("means", means)
        .write("slopes", slopes)
        .dispatch(voxels.x, voxels.y, voxels.z);

    const float voxelSize = 1 / (kVoxelsPerProbeCell * grid.cellsPerUnit);
    const vec3 scale = 1.0F / (voxelSize * vec3(voxels));
    return {probes.environment, means, slopes,
            graph.upload(ProbeVolumeConstants{scale, voxelSize, -grid.origin * scale})};
}

}  // namespace farframe::render
