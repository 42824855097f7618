#include "render/pipelines/sequences/forward_post.h"

#include "render/passes/camera/fxaa/fxaa.h"
#include "render/passes/camera/matte/matte.h"
#include "render/passes/camera/picture.h"
#include "render/passes/camera/sampling.h"
#include "render/passes/camera/upscale/upscale.h"
#include "render/passes/forward/blend/transparent.h"
#include "render/passes/forward/post/alternating_taa.h"
#include "render/passes/shading/background.h"
#include "render/pipelines/sequences/post.h"
#include "render/pipelines/sequences/transparency.h"

namespace farframe::render {

void prepareForwardView(Frame& frame) {
    // Two samples a pixel are too few for the edge of a cutout, so that takes the other pipelines' TAA.
    if (background(frame) == Background::transparent) {
        prepareView(frame);
        return;
    }
    const bool jitters = antialiasing(frame) == Antialiasing::taa;
    resampleView(frame, jitters ? std::optional(alternatingJitter(frame)) : std::nullopt);
}

bool forwardColorIsFinal(const Frame& frame) {
    return antialiasing(frame) == Antialiasing::none && frame.view.extent() == frame.outputSize &&
           background(frame) != Background::transparent;
}

std::optional<Image> blendForward(const Frame& frame, const SceneBuffers& scene, const Simulations& simulations,
                                  const ForwardLighting& lighting, const Development& development,
                                  const ForwardTargets& targets, const Image& depth, const GroundShadow& ground) {
    const auto draw = [&](const Image& color, const Image& depthStencil) {
        blendTransparent(frame, scene, simulations.ripples, simulations.particles, lighting, development,
                         {color, depthStencil}, depth);
    };
    if (background(frame) == Background::transparent)
        return drawWithMatte(frame, targets.color, targets.depthStencil, ground, hasTransparent(frame, simulations),
                             draw);
    draw(targets.color, targets.depthStencil);
    return std::nullopt;
}

Image finishForward(const Frame& frame, const ForwardTargets& targets, const Image& depth,
                    const std::optional<Image>& matte) {
    if (matte) return finishLayer(frame, forwardLayer(frame, targets.color, *matte), {frame, depth, std::nullopt}, {});
    const bool upscales = frame.view.extent() != frame.outputSize;
    Image picture = targets.color;
    if (antialiasing(frame) != Antialiasing::none) {
        picture = upscales ? pictureImage(frame, "smoothed", picture.size(), "The picture before upscaling.")
                           : finalImage(frame);
    }
    if (antialiasing(frame) == Antialiasing::fxaa) fxaa(frame, targets.color, picture);
    if (antialiasing(frame) == Antialiasing::taa) resolveAlternating(frame, targets, picture);
    return upscales ? upscale(frame, picture) : picture;
}

}  // namespace farframe::render
