#include "render/pipelines/sequences/post.h"

#include "render/passes/camera/bloom/bloom.h"
#include "render/passes/camera/fxaa/fxaa.h"
#include "render/passes/camera/matte/matte.h"
#include "render/passes/camera/motion_blur/motion_blur.h"
#include "render/passes/camera/picture.h"
#include "render/passes/camera/sampling.h"
#include "render/passes/camera/taa/taa.h"
#include "render/passes/camera/tonemap/tonemap.h"
#include "render/passes/camera/upscale/upscale.h"
#include "render/passes/shading/background.h"

namespace farframe::render {

void prepareView(Frame& frame) {
    resampleView(frame, antialiasing(frame) == Antialiasing::taa ? std::optional(taaJitter(frame)) : std::nullopt);
}

Image finishLayer(const Frame& frame, const Image& layer, const Motion& motion, const LensFlaws& lens) {
    const Antialiasing method = antialiasing(frame);
    if (method == Antialiasing::taa) return presentLayer(frame, taaOfLayer(frame, layer, motion, lens));
    return presentLayer(frame,
                        method == Antialiasing::fxaa ? fxaa(frame, layer, declareLayer(frame, "smoothed")) : layer);
}

Image postProcess(const Frame& frame, const Exposure& exposure, const PostInputs& inputs) {
    meterLuminance(frame, exposure, inputs.hdr, inputs.depthStencil);
    const Motion motion(frame, inputs.depth, inputs.velocity);
    const LensFlaws lens = lensFlaws(frame);
    const auto develop = [&](const Image& radiance, const LensFlaws& through, const Image& picture) {
        // Streaks would leave the matte behind.
        const Image blurred = inputs.matte ? radiance : motionBlur(frame, radiance, motion);
        tonemap(frame, {blurred, bloom(frame, blurred, exposure), exposure, through, inputs.matte}, picture);
        return picture;
    };
    const auto tonemapped = [&] {
        return pictureImage(frame, "tonemapped", frame.view.extent(),
                            "The picture before anti-aliasing and upscaling.");
    };

    const Antialiasing method = antialiasing(frame);
    const bool upscales = frame.view.extent() != frame.outputSize;
    // Where TAA comes last, it has to distort: a picture that is resampled before it loses the detail that jitter
    // brings.
    LensFlaws beforeTaa = lens;
    if (method == Antialiasing::taa) beforeTaa.distortion = 0;
    if (method == Antialiasing::taa && upscales) beforeTaa.aberration = 0;  // fringes are finer than the view's pixels

    const bool gathersInFloats = method == Antialiasing::taa && frame.quality == Quality::high;
    if (background(frame) == Background::transparent || (inputs.matte && gathersInFloats))
        return finishLayer(frame, develop(inputs.hdr, beforeTaa, declareLayer(frame, "layer")), motion, lens);
    if (gathersInFloats) return develop(taaOfRadiance(frame, inputs.hdr, motion, exposure), lens, finalImage(frame));
    // Then only its resolve runs at the output's size, and on 8-bit texels.
    if (method == Antialiasing::taa)
        return taaOfPicture(frame, develop(inputs.hdr, beforeTaa, tonemapped()), motion, lens);

    const bool smooths = method == Antialiasing::fxaa;

    Image picture = develop(inputs.hdr, lens, smooths || upscales ? tonemapped() : finalImage(frame));
    if (smooths) {
        picture = fxaa(frame, picture,
                       upscales ? pictureImage(frame, "smoothed", picture.size(), "The picture before upscaling.")
                                : finalImage(frame));
    }
    return upscales ? upscale(frame, picture) : picture;
}

}  // namespace farframe::render
