#include "render/passes/shading/integrate/integrate.h"

#include "render/passes/geometry/depth/depth.h"
#include "render/passes/shading/integrate/shaders.h"

namespace farframe::render {

Image integrate(const Frame& frame, const GBuffer& gbuffer, const Image& depth, const BrdfTable& brdf,
                const GlobalLight& global, const LocalLight& local) {
    const Image hdr = frame.image("hdr", Format::rgba16f,
                                  {"Linear radiance, before exposure and post-processing.", {radianceField()}});
    const bool fused = frame.quality != Quality::high;
    Pass pass = frame.graph.pass("integrate", fused ? shaders::integrate_fused : shaders::integrate);
    if (fused) {
        pass.use(frame.view)
            .use(brdf)
            .use(global.sources)
            .use(local.sources)
            .constant("kReadsLocalLight", local.scattered.has_value())
            .read("depth", depth)
            .read("localDiffuse", local.scattered)
            .read("localSpecular", local.scattered ? std::optional(local.images.specular) : std::nullopt);
    } else {
        pass.read("globalDiffuse", global.images.diffuse)
            .read("globalSpecular", global.images.specular)
            .read("localDiffuse", local.scattered.value_or(local.images.diffuse))
            .read("localSpecular", local.images.specular);
    }
    pass.about("Combines emitted, global and local light with the base colour.")
        .use(gbuffer)
        .testDepth(gbuffer.depthStencil)
        .state(kWhereSurfaceIs)
        .clear("hdr", hdr)
        .dispatch();
    return hdr;
}

}  // namespace farframe::render
