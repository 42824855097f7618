#include "render/passes/indirect/global_light/global_light.h"

#include "render/passes/geometry/depth/depth.h"
#include "render/passes/indirect/global_light/shaders.h"

namespace farframe::render {
namespace {

Image sampleProbes(const Frame& frame, const GBuffer& gbuffer, const Image& depth, const CoarseAo& ao,
                   const Probes& probes, uint block) {
    const Image samples = declareProbeSamples(frame, block);
    frame.graph.pass("global_light", shaders::sample_probes)
        .use(frame.view)
        .use(gbuffer)
        .use(ao)
        .use(probes)
        .constant("kBlockSize", block)
        .constant("kHasAo", ao.image.has_value())
        .read("depth", depth)
        .write("samples", samples)
        .dispatch();
    return samples;
}

}  // namespace

uint probeSampleBlock(const Frame& frame, const Probes& probes) {
    return probes.lit ? frame.byQuality(6U, 4U, 1U) : 1;
}

Image declareProbeSamples(const Frame& frame, uint block) {
    Field ambient = radianceField("ambient");
    ambient.encoding = Encoding::rgb9e5;
    return frame.graph.image(
        "probe_samples", {Format::rgba32u, (frame.view.extent() + block - 1U) / block},
        {"The probes' light at one pixel of each block, packed into bits with that pixel's normal, depth and AO. "
         "The preview shows the first word, which is the ambient light as RGB9E5.",
         {countField("words", 4)},
         ambient});
}

void IndirectSources::bind(Pass& pass) const {
    pass.use(probes)
        .constant("kBlockSize", block)
        .constant("kHasAo", ao.has_value())
        .read("ao", ao)
        .read("samples", samples);
}

GlobalLight globalLight(const Frame& frame, const GBuffer& gbuffer, const Image& depth, const AmbientOcclusion& ao,
                        const BrdfTable& brdf, const Probes& probes) {
    IndirectSources sources{.probes = probes, .block = probeSampleBlock(frame, probes)};
    if (sources.block > 1) {
        sources.samples = sampleProbes(frame, gbuffer, depth, ao.coarse, probes, sources.block);
    } else {
        sources.ao = ao.full;
    }

    const LightImages light = declareLightImages(frame, "global", "the sky and the surroundings");
    frame.graph.pass("global_light", shaders::global_light)
        .about("Lights each pixel from the probes that see it and from a reflection cube, less ambient occlusion.")
        .use(frame.view)
        .use(gbuffer)
        .use(brdf)
        .use(sources)
        .read("depth", depth)
        .testDepth(gbuffer.depthStencil)
        .state(kWhereSurfaceIs)
        .clear("diffuse", light.diffuse)
        .clear("specular", light.specular)
        .dispatch();
    return {light, sources};
}

}  // namespace farframe::render
