#include "render/pipelines/sequences/forward_post.h"

#include "render/passes/camera/fxaa/fxaa.h"
#include "render/passes/camera/picture.h"
#include "render/passes/camera/sampling.h"
#include "render/passes/camera/upscale/upscale.h"
#include "render/passes/forward/post/alternating_taa.h"

namespace farframe::render {

void prepareForwardView(Frame& frame) {
    const bool jitters = antialiasing(frame) == Antialiasing::taa;
    resampleView(frame, jitters ? std::optional(alternatingJitter(frame)) : std::nullopt);
}

bool forwardColorIsFinal(const Frame& frame) {
    return antialiasing(frame) == Antialiasing::none && frame.view.extent() == frame.outputSize;
}

Image finishForward(const Frame& frame, const ForwardTargets& targets) {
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
