#pragma once

#include "render/passes/camera/exposure/exposure.h"
#include "render/passes/camera/motion.h"

namespace farframe::render {

/// Gives `frame.view` the resolution and the jitter that anti-aliasing wants. It comes before all else.
void prepareView(Frame& frame);

struct PostInputs {
    Image hdr;
    Image depth;
    std::optional<Image> velocity;  // see Motion
};

/// From radiance to `final`.
Image postProcess(const Frame& frame, const Exposure& exposure, const PostInputs& inputs);

}  // namespace farframe::render
