#include "render/passes/lighting/integrate.h"

#include "render/passes/depth/depth.h"
#include "render/passes/lighting/shaders.h"

namespace farframe::render {

Image integrate(const Frame& frame, const GBuffer& gbuffer, const LightImages& global, const LightImages& local) {
    const Image hdr = frame.image("hdr", Format::rgba16f,
                                  {"Linear radiance, before exposure and post-processing.", {radianceField()}});
    frame.graph.pass("integrate", shaders::integrate)
        .about("Combines emitted, global and local light with the base colour.")
        .use(gbuffer)
        .read("globalDiffuse", global.diffuse)
        .read("globalSpecular", global.specular)
        .read("localDiffuse", local.diffuse)
        .read("localSpecular", local.specular)
        .testDepth(gbuffer.depthStencil)
        .state(kWhereSurfaceIs)
        .clear("hdr", hdr)
        .dispatch();
    return hdr;
}

}  // namespace farframe::render
