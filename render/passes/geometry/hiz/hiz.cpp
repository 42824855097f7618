#include "render/passes/geometry/hiz/hiz.h"

#include "render/passes/geometry/hiz/shaders.h"

namespace farframe::render {

Image hiz(const Frame& frame, const Image& depth) {
    const uvec2 size = glm::max(depth.size() / 2U, 1U);
    const Image pyramid =
        frame.graph.image("hiz", {Format::rg32f, size, gpu::mipCount(size)},
                          {"The range of `depth` under each texel. Mip 0 is half the view's size.",
                           {realField("nearest", 1, "scene units"), realField("farthest", 1, "scene units")}});
    for (uint mip = 0; mip < pyramid.desc.mips; ++mip) {
        const Image finer = mip == 0 ? depth : pyramid.mip(mip - 1);
        frame.graph.pass("hiz", shaders::hiz)
            .about("Reduces depth to a pyramid, so that a wide area costs one read.")
            .read("finer", finer)
            .write("coarser", pyramid.mip(mip))
            .constant("kFromDepth", mip == 0)
            .constant("kOdd", (finer.size().x | finer.size().y) & 1)
            .dispatch();
    }
    return pyramid;
}

}  // namespace farframe::render
