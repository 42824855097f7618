#include "render/passes/camera/fxaa/fxaa.h"

#include "render/passes/camera/fxaa/shaders.h"

namespace farframe::render {
namespace {

const Setting<float> kFxaaThreshold{
    "fxaa.threshold", 0.166F, {0.03, 0.5}, "The least contrast that counts as an edge, as a share of the local luma."};

}  // namespace

Image fxaa(const Frame& frame, const Image& picture, const Image& target) {
    const bool isLayer = picture.desc.format != Format::rgba8;
    // A depth image, so that the depth test spares all other pixels the search.
    const Image edges = frame.graph.image("fxaa_edges", {Format::d16, picture.size()},
                                          {"1 where contrast is high enough to smooth.", {fractionField("edge")}});
    frame.graph.pass("fxaa", shaders::fxaa_edges)
        .about("Finds edges by their contrast, follows each to its ends, and blends across it.")
        .read("picture", picture)
        .write("copy", target)
        .constant("kHasOpacity", isLayer)
        .clearDepth(edges)
        .state({.depthTest = DepthTest::always})
        .push(frame.settings[kFxaaThreshold])
        .draw(3);
    frame.graph.pass("fxaa", shaders::fxaa)
        .read("picture", picture, kBilinear)
        .modify("smoothed", target)
        .testDepth(edges)
        .state({.depthTest = DepthTest::farther})
        .constant("kHasOpacity", isLayer)
        .constant("kSearchSteps", frame.byQuality(2, 3, 6))
        .dispatch();
    return target;
}

}  // namespace farframe::render
