#include "render/passes/shadows/sun_shadows.h"

#include "render/passes/depth/depth.h"
#include "render/passes/shadows/shaders.h"

namespace farframe::render {

Image sunShadows(const Frame& frame, const SceneBuffers& /*scene*/, const Sunlight& /*sunlight*/,
                 const CoarseShadow& coarse, const ShadowReceivers& receivers) {
    Field sun = fractionField("sun");
    sun.alias = "sun_shadow";
    sun.description = "1 where the sun reaches, 0 in shadow.";
    const Image white =
        frame.image("white_buffer", Format::rgba8,
                    {"One channel for each directional light: 1 where it reaches.", {sun, fractionField("others", 3)}});
    frame.graph.pass("shadow_resolve", shaders::shadow_resolve)
        .about("Looks each pixel up in the sun's shadow map.")
        .use(frame.view)
        .use(coarse)
        .read("depth", receivers.depth)
        .testDepth(receivers.depthStencil)
        .state(kWhereSurfaceIs)
        .clear("white", white, vec4(1))
        .dispatch();
    return white;
}

}  // namespace farframe::render
