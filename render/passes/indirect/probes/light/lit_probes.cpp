#include "render/passes/indirect/probes/light/lit_probes.h"

#include "render/passes/indirect/environment/environment.h"
#include "render/passes/indirect/probes/light/params.h"
#include "render/passes/indirect/probes/light/probe_store.h"
#include "render/passes/indirect/probes/light/shaders.h"
#include "render/passes/lights/light_units.h"

namespace farframe::render {
namespace {

// Each is one more reflection off a surface.
constexpr uint kProbeBounces = 8;
constexpr uint kCubeRoughnessMips = 6;
constexpr uint kHarmonicsWords = 27;
// Which frame of which session lights a set is a matter of timing, and a frame's list of passes must not show that.
constexpr std::string_view kUnlisted;

ImageDesc reflectionCubesDesc(const ProbeCapture& capture, uint mips) {
    return {Format::rgba16f, uvec2(kReflectionCubeSize), mips, 6 * static_cast<uint>(capture.cubes.size()),
            Shape::cube};
}

/// The sky as the set knows it, which lags behind the frame's while the sun is dragged.
Sky skyOf(const Frame& frame, const ProbeConditions& conditions) {
    return {frame, {.lights = conditions.suns, .toSun = conditions.suns[0].toLight}, conditions.sky};
}

/// Bounces light between surfels and probes, and packs the probes. Gives the radiance of each source.
Buffer bounceLight(Graph& graph, const TracedProbes& traced, const Sky& sky, const LitProbes& lit) {
    const ProbeCapture& capture = *traced.capture;
    const Buffer surfels = graph.input(traced.surfels, sizeof(LitSurfel));
    const Buffer raySources = graph.input(capture.raySources, sizeof(uint));
    std::vector<vec3> directions(kProbeRays);
    for (uint ray = 0; ray < kProbeRays; ++ray) directions[ray] = probeRay(ray);
    const Buffer rays = graph.upload(directions);
    const Buffer sources = graph.scratch(kSkySources + surfels.rows, sizeof(uint));
    const Buffer gathered = graph.scratch(capture.grid.count, kHarmonicsWords * sizeof(float));

    graph.pass(kUnlisted, shaders::light_sky_sources)
        .use(sky)
        .read("Rays", rays)
        .write("Sources", sources)
        .dispatch(kSkySources);
    graph.pass(kUnlisted).fill(gathered);
    for (uint bounce = 0; bounce < kProbeBounces; ++bounce) {
        graph.pass(kUnlisted, shaders::light_surfels)
            .read("Surfels", surfels)
            .read("Gathered", gathered)
            .modify("Sources", sources)
            .push(surfels.rows)
            .dispatch(surfels.rows);
        graph.pass(kUnlisted, shaders::gather_probes)
            .read("Grid", lit.grid)
            .read("Rays", rays)
            .read("RaySources", raySources)
            .read("Sources", sources)
            .write("Gathered", gathered)
            .dispatch(capture.grid.count);
    }
    graph.pass(kUnlisted, shaders::pack_probes)
        .read("Grid", lit.grid)
        .read("Rays", rays)
        .read("Sites", graph.input(capture.sites, sizeof(ProbeSite)))
        .read("Gathered", gathered)
        .read("Sources", sources)
        .write("packedProbes", lit.packed)
        .dispatch(kProbesPerRow * lit.packed.size().y);
    return sources;
}

void lightCubes(Graph& graph, const ProbeCapture& capture, const Sky& sky, const Buffer& sources, const Image& cubes) {
    const Image radiance =
        graph.image(kUnlisted, reflectionCubesDesc(capture, gpu::mipCount(uvec2(kReflectionCubeSize))),
                    {"What each reflection cube sees, before it is filtered.", {radianceField()}});
    graph.pass(kUnlisted, shaders::light_cubes)
        .use(sky)
        .read("CubeSources", graph.input(capture.cubeSources, sizeof(uint)))
        .read("Sources", sources)
        .write("radiance", radiance.mip(0))
        .dispatch(kReflectionCubeSize, kReflectionCubeSize, radiance.desc.layers);
    for (uint mip = 1; mip < radiance.desc.mips; ++mip) {
        graph.pass(kUnlisted).blit(radiance.mip(mip - 1), radiance.mip(mip));
    }
    for (uint first = 0; first < cubes.desc.layers; first += 6) {
        prefilterSpecular(graph, kUnlisted, radiance.layer(first, 6), cubes.layer(first, 6));
    }
}

void showProbes(const Frame& frame, const ProbeGrid& grid, const LitProbes& lit) {
    Graph& graph = frame.graph;
    Field radiance = radianceField();
    radiance.scale = lightUnits(frame).sky / lightUnits(frame).frame;  // they are in the sky's unit
    const Image ambient = graph.image(
        "ambient", {Format::rgba16f, {grid.size.x, grid.size.z}, 1, grid.size.y},
        {"The probes seen from above, a layer for each height: mean radiance before environment.intensity, and trust.",
         {radiance, fractionField("trust")}});
    graph.pass("show", shaders::show_probes)
        .about("Unpacks the probes for people. It runs only while they are watched or dumped.")
        .read("Grid", lit.grid)
        .read("packedProbes", lit.packed)
        .write("ambient", ambient)
        .dispatch(grid.size.x, grid.size.z, grid.size.y);
}

}  // namespace

LitProbes lightProbes(const Frame& frame, const std::shared_ptr<ProbeSet>& set) {
    Graph& graph = frame.graph;
    const Graph::Scope scope(graph, "probes");
    const ProbeCapture& capture = *set->traced().capture;
    const bool hasCubes = capture.cubes.size() > 1;
    const bool isLit = set->image("packed") && (!hasCubes || set->image("reflections"));
    const auto shared = [&](const std::string& name, const ImageDesc& desc, const Meaning& meaning) {
        if (isLit) return graph.import(name, set->image(name), meaning);
        const Image image =
            graph.published(name, desc, meaning, [set, name](const auto& made) { set->publish(name, made); });
        graph.keep(image);
        return image;
    };

    const uvec2 packedSize(kProbesPerRow, divideRoundingUp(capture.grid.count + 1, kProbesPerRow));
    LitProbes lit{.grid = graph.upload(capture.grid),
                  .packed = shared("packed", {Format::rgba32u, packedSize, 1, kProbeTexels},
                                   {"Each probe's spherical harmonics (layers 0 and 1) and clipping planes (layer 2), "
                                    "packed into bits. `probes/ambient` shows them.",
                                    {countField("words", 4)}}),
                  .cubeSites = graph.upload(capture.cubes),
                  .set = set};
    if (hasCubes) {
        lit.cubes = shared("reflections", reflectionCubesDesc(capture, kCubeRoughnessMips),
                           {"The sky, then a cube for each enclosed space, at a roughness that rises with the mip.",
                            {radianceField()}});
    }
    graph.report().statistics["probes.relit"] = isLit ? 0 : 1;
    if (!isLit) {
        const Sky sky = skyOf(frame, set->conditions());
        const Buffer sources = bounceLight(graph, set->traced(), sky, lit);
        if (lit.cubes) lightCubes(graph, capture, sky, sources, *lit.cubes);
    }
    showProbes(frame, capture.grid, lit);
    return lit;
}

}  // namespace farframe::render
