#include "render/passes/shading/sky/sky.h"

#include "render/passes/geometry/depth/depth.h"
#include "render/passes/indirect/environment/environment.h"
#include "render/passes/shading/sky/shaders.h"

namespace farframe::render {

void drawSky(const Frame& frame, const Sunlight& sunlight, const Image& depthStencil, const Image& hdr) {
    frame.graph.pass("sky", shaders::sky)
        .about("Shows the environment where nothing else is.")
        .use(frame.view)
        .use(Sky(frame, sunlight).seenBy(frame.view))
        .testDepth(depthStencil)
        .state(kWhereNothingIs)
        .modify("hdr", hdr)
        .dispatch();
}

}  // namespace farframe::render
