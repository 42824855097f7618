#include "render/passes/forward/post/glow.h"

#include "render/passes/camera/bloom/bloom.h"
#include "render/passes/camera/picture.h"
#include "render/passes/forward/post/shaders.h"
#include "render/passes/geometry/depth/depth.h"
#include "render/passes/shading/background.h"

namespace farframe::render {
namespace {

// Adding to displayed colour takes more than a share of the light for the same look.
constexpr float kGlowGain = 6;
// A plain sum would clip what the tone curve has only just fitted.
constexpr Blend kScreen{.enabled = true, .destination = VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR};

vec2 inverseSizeOf(const Image& image) {
    return 1.0F / vec2(image.size());
}

Image glowImage(const Frame& frame, const std::string& name, uint shrink, std::string description) {
    const uvec2 size = glm::max((frame.outputSize + shrink / 2) / shrink, 1U);
    return frame.graph.image(name, {Format::r11g11b10f, size}, {std::move(description), {radianceField()}});
}

/// Across and then down, at 1 / `shrink` of the output's size.
Image blurGlow(const Frame& frame, Image source, const std::string& name, uint shrink) {
    for (const bool across : {true, false}) {
        const std::string pass = name + (across ? "_x" : "_y");
        const Image blurred = glowImage(frame, pass, shrink, "The bright pixels, blurred.");
        frame.graph.pass(pass, shaders::glow_blur)
            .about(across ? "Blurs across." : "Blurs down.")
            .read("source", source, kBilinear)
            .write("blurred", blurred)
            .push(vec4(inverseSizeOf(blurred), across, !across))
            .dispatch();
        source = blurred;
    }
    return source;
}

Image gatherGlow(const Frame& frame, const Image& color, float intensity) {
    Graph& graph = frame.graph;
    const Graph::Scope scope(graph, "bloom");
    const Image bright = glowImage(frame, "bright", 4, "Colour, times how far its luminance exceeds white.");
    graph.pass("bright", shaders::glow_bright)
        .about("Picks the bright pixels by their bloom intensity, at a quarter of the size.")
        .read("color", color, kBilinear)
        .write("bright", bright)
        .push(inverseSizeOf(bright))
        .dispatch();
    const Image narrow = blurGlow(frame, bright, "narrow", 4);
    const Image wide = blurGlow(frame, narrow, "wide", 16);

    const Image glow = pictureImage(frame, "glow", bright.size(), "What bloom adds to the picture.");
    graph.pass("glow", shaders::glow_sum)
        .about("Sums both blurs, and fits them to the display.")
        .read("narrow", narrow, kBilinear)
        .read("wide", wide, kBilinear)
        .write("glow", glow)
        .push(vec3(inverseSizeOf(glow), kGlowGain * intensity))
        .dispatch();
    return glow;
}

}  // namespace

void addGlow(const Frame& frame, const Image& color, const Image& depthStencil) {
    const float intensity = bloomIntensity(frame);
    if (intensity == 0) return;
    const Image glow = gatherGlow(frame, color, intensity);
    Pass pass = frame.graph.pass("bloom", shaders::glow_add);
    if (background(frame) != Background::sky) pass.testDepth(depthStencil).state(kWhereSurfaceIs);
    pass.about("Adds the glow on top.")
        .read("glow", glow, kBilinear)
        .modify("color", color, kScreen)
        .push(inverseSizeOf(color))
        .dispatch();
}

}  // namespace farframe::render
