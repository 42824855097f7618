#include "render/pipelines/sequences/post.h"

#include "render/passes/camera/bloom/bloom.h"
#include "render/passes/camera/fxaa/fxaa.h"
#include "render/passes/camera/motion_blur/motion_blur.h"
#include "render/passes/camera/picture.h"
#include "render/passes/camera/sampling.h"
#include "render/passes/camera/taa/taa.h"
#include "render/passes/camera/tonemap/tonemap.h"
#include "render/passes/camera/upscale/upscale.h"

namespace farframe::render {

void prepareView(Frame& frame) {
    resampleView(frame, antialiasing(frame) == Antialiasing::taa ? std::optional(taaJitter(frame)) : std::nullopt);
}

Image postProcess(const Frame& frame, const Exposure& exposure, const PostInputs& inputs) {
    meterLuminance(frame, exposure, inputs.hdr);
    const Motion motion(frame, inputs.depth, inputs.velocity);
    const LensFlaws lens = lensFlaws(frame);
    const auto develop = [&](const Image& radiance, const LensFlaws& through, const Image& picture) {
        const Image blurred = motionBlur(frame, radiance, motion);
        tonemap(frame, {blurred, bloom(frame, blurred, exposure), exposure, through}, picture);
        return picture;
    };
    const auto tonemapped = [&] {
        return pictureImage(frame, "tonemapped", frame.view.extent(),
                            "The picture before anti-aliasing and upscaling.");
    };

    const Antialiasing method = antialiasing(frame);
    const bool upscales = frame.view.extent() != frame.outputSize;
    if (method == Antialiasing::taa && frame.quality == Quality::high) {
        return develop(taaOfRadiance(frame, inputs.hdr, motion, exposure), lens, finalImage(frame));
    }
    if (method == Antialiasing::taa) {
        // With TAA last, only its resolve runs at the output's size, and on 8-bit texels. It has to distort, too: a
        // picture that is resampled before it would lose the detail that jitter brings.
        LensFlaws straight = lens;
        straight.distortion = 0;
        if (upscales) straight.aberration = 0;  // fringes are finer than the view's pixels
        return taaOfPicture(frame, develop(inputs.hdr, straight, tonemapped()), motion, lens);
    }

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
