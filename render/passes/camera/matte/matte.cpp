#include "render/passes/camera/matte/matte.h"

#include "render/passes/camera/matte/params.h"
#include "render/passes/camera/matte/shaders.h"
#include "render/passes/camera/picture.h"
#include "render/passes/shading/background.h"

namespace farframe::render {
namespace {

// Far above the scene's own radiance, which the difference then cancels well, and with room left in a half float.
constexpr float kTrialRadiance = 4096;

struct MatteTrial {
    Image picture;
    Image depthStencil;
};

MatteTrial beginTrial(const Frame& frame, const Image& picture, const Image& depthStencil, float brightness) {
    const Field color = picture.desc.format == Format::rgba8 ? pictureMeaning().fields[0] : radianceField();
    const MatteTrial trial{
        frame.image("picture", picture.desc.format, {"The picture before a bright background.", {color}}),
        frame.image("depth_stencil", depthStencil.desc.format, {"The trial's own depth.", {deviceDepthField()}})};
    frame.graph.pass("begin", shaders::matte_trial)
        .about("Copies the opaque picture, and lights up the background.")
        .read("picture", picture)
        .read("deviceDepth", depthStencil)
        .write("trial", trial.picture)
        .push(brightness)
        .dispatch();
    frame.graph.pass("begin").copy(depthStencil, trial.depthStencil);
    return trial;
}

}  // namespace

Image drawWithMatte(const Frame& frame, const Image& picture, const Image& depthStencil, const GroundShadow& ground,
                    bool seesThrough, const DrawTransparent& draw) {
    const float brightness = picture.desc.format == Format::rgba8 ? 1 : kTrialRadiance;
    std::optional<Image> brightened;
    if (seesThrough) {
        const Graph::Scope scope(frame.graph, "matte_trial");
        const MatteTrial trial = beginTrial(frame, picture, depthStencil, brightness);
        draw(trial.picture, trial.depthStencil);
        brightened = trial.picture;
    }
    draw(picture, depthStencil);

    const Image matte = frame.image("matte", Format::rgba16f,
                                    {"The share of the background that shows through, and of the light on the ground.",
                                     {fractionField("through", 3), fractionField("ground")}});
    frame.graph.pass("matte", shaders::matte)
        .about("Finds how much of the background shows at each pixel, and the ground's shadow on it.")
        .use(frame.view)
        .use(ground)
        .read("deviceDepth", depthStencil)
        .read("picture", picture)
        .read("trial", brightened)
        .write("matte", matte)
        .constant("kSeesThrough", seesThrough)
        .push(brightness)
        .dispatch();
    return matte;
}

Meaning layerMeaning(std::string description) {
    return {std::move(description), {fractionField("srgb", 3), fractionField("opacity")}};
}

Image declareLayer(const Frame& frame, std::string_view name) {
    return frame.image(name, Format::rgba16f,
                       layerMeaning("Displayed colour over the background's, or over black if that is transparent."));
}

Image presentLayer(const Frame& frame, const Image& layer) {
    const bool transparent = background(frame) == Background::transparent;
    const auto present = [&](std::string_view name, std::string description, const Image& target, bool straight) {
        frame.graph.pass(name, shaders::present_layer)
            .about(std::move(description))
            .read("layer", layer, kBilinear)
            .write("picture", target)
            .constant("kStraight", straight)
            .push(PresentParams{transparent ? backgroundColor(frame) : vec3(0), 1.0F / vec2(frame.outputSize)})
            .dispatch();
        return target;
    };
    if (transparent) {
        const Meaning meaning{"The displayed picture without its background, with straight alpha.",
                              {{.name = "color", .components = 4, .encoding = Encoding::displayed}}};
        present("cutout", "Divides colour by opacity.",
                frame.graph.image("cutout", {Format::rgba8, frame.outputSize}, meaning), true);
    }
    if (layer.size() != frame.outputSize) frame.graph.report().converged = false;  // it is rendered whole at rest
    return present("present", "Rounds the picture to 8 bits, over the background's colour.", finalImage(frame), false);
}

}  // namespace farframe::render
