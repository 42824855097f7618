#include "render/passes/transparency/blur_chain.h"

#include "render/passes/transparency/shaders.h"

namespace farframe::render {

void shrinkImage(Graph& graph, std::string_view pass, const Image& from, const Image& to, float brightest) {
    // Four bilinear taps weigh 4x4 texels: by 1, 3, 3, 1 when halving, and evenly when quartering.
    const float spread = from.size().x > 3 * to.size().x ? 0.25F : 0.375F;
    graph.pass(pass, shaders::shrink_image)
        .read("source", from, kBilinear)
        .write("result", to)
        .push(vec4(1.0F / vec2(to.size()), spread, brightest))
        .dispatch();
}

void blurDownChain(Graph& graph, std::string_view pass, const Image& chain) {
    for (uint mip = 1; mip < chain.part.mips; ++mip) shrinkImage(graph, pass, chain.mip(mip - 1), chain.mip(mip));
}

}  // namespace farframe::render
