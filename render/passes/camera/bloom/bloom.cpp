#include "render/passes/camera/bloom/bloom.h"

#include "render/passes/camera/bloom/params.h"
#include "render/passes/camera/bloom/shaders.h"

namespace farframe::render {
namespace {

const Setting<float> kBloomIntensity{
    "bloom.intensity", 0.04F, {0, 1}, "The share of all light that the lens scatters. It adds none of its own."};

constexpr uint kCoarsestBloomTexels = 4;

/// Level n is 2 ^ n times smaller than the output, whatever the view's size: bloom looks the same at any scale.
uvec2 bloomSize(const Frame& frame, uint level) {
    return glm::max((frame.outputSize + (1U << level) / 2) >> level, 1U);
}

Image bloomDown(const Frame& frame, const Image& finer, uint level, bool first, const Exposure& exposure) {
    const std::string name = "down" + std::to_string(level);
    const Image coarser = frame.graph.image(name, {Format::rgba16f, bloomSize(frame, level)},
                                            {"The picture, filtered down.", {radianceField()}});
    // Halving, the taps make the binomial filter 1 3 3 1. A longer step needs them closer, to leave no texel out.
    const bool halves = finer.size().y <= 3 * coarser.size().y;
    frame.graph.pass(name, shaders::bloom_down)
        .about("Filters the picture down.")
        .use(exposure)
        .read("source", finer, kBilinear)
        .write("result", coarser)
        .constant("kFirst", first)
        .push(BloomParams{1.0F / vec2(coarser.size()), halves ? 0.375F : 0.25F, 1})
        .dispatch();
    return coarser;
}

/// `coarser` is the mean of `count` levels.
Image bloomUp(const Frame& frame, const Image& coarser, uint count, const Image& own, uint level) {
    const std::string name = "up" + std::to_string(level);
    const Image mean =
        frame.graph.image(name, own.desc, {"The mean of this level and all coarser.", {radianceField()}});
    frame.graph.pass(name, shaders::bloom_up)
        .about("Enlarges the coarser levels smoothly, and adds this one.")
        .read("source", coarser, kBilinear)
        .read("own", own)
        .write("result", mean)
        .push(BloomParams{1.0F / vec2(own.size()), 1, static_cast<float>(count) / static_cast<float>(count + 1)})
        .dispatch();
    return mean;
}

}  // namespace

float bloomIntensity(const Frame& frame) {
    return frame.settings[kBloomIntensity];
}

std::optional<Bloom> bloom(const Frame& frame, const Image& radiance, const Exposure& exposure) {
    const float share = bloomIntensity(frame);
    if (share == 0) return std::nullopt;

    const Graph::Scope scope(frame.graph, "bloom");
    const uint first = frame.byQuality(2, 2, 1);
    const uint finest = first + 1;
    uint last = finest;
    while (bloomSize(frame, last + 1).y >= kCoarsestBloomTexels) ++last;

    std::vector<Image> levels(first, radiance);
    for (uint level = first; level <= last; ++level) {
        levels.push_back(bloomDown(frame, levels.back(), level, level == first, exposure));
    }
    // Equal shares for all octaves fall off with the square of the distance, as glare in an eye does (Vos 1984).
    Image scattered = levels.back();
    for (uint level = last; level-- > finest;)
        scattered = bloomUp(frame, scattered, last - level, levels[level], level);
    return Bloom{scattered, share};
}

}  // namespace farframe::render
