#include "render/passes/camera/upscale/upscale.h"

#include "render/passes/camera/picture.h"
#include "render/passes/camera/upscale/shaders.h"

namespace farframe::render {

Image upscale(const Frame& frame, const Image& picture) {
    const Image enlarged = finalImage(frame);
    frame.graph.pass("upscale", shaders::upscale)
        .about("Enlarges the picture to the output's size.")
        .read("picture", picture, kBilinear)
        .write("enlarged", enlarged)
        .constant("kCubic", frame.quality != Quality::low)
        .push(1.0F / vec2(frame.outputSize))
        .dispatch();
    frame.graph.report().converged = false;  // a view at rest is rendered at full size
    return enlarged;
}

}  // namespace farframe::render
