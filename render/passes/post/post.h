#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// Gives `frame.view` the resolution and the jitter that anti-aliasing wants. It comes before all else.
void prepareView(Frame& frame);

struct Exposure {};

/// Meters the frame before this one.
Exposure whitePoint(const Frame& frame);

struct PostInputs {
    Image hdr;
    Image depth;
    Image velocity;  // in its second and third channels, as GBuffer::misc has it
};

/// From radiance to `final`.
Image postProcess(const Frame& frame, const Exposure& exposure, const PostInputs& inputs);

}  // namespace farframe::render
