#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// Where each pixel of the view was a frame ago. See motion.glsl.
struct Motion {
    /// `velocity` has pixels in its second and third channels, as GBuffer::misc does. Without it, and for the sky, only
    /// the camera's movement is known.
    Motion(const Frame& frame, const Image& depth, const std::optional<Image>& velocity);

    void bind(Pass& pass) const;

    View view;
    Image depth;
    std::optional<Image> velocity;
    Buffer reprojection;
    bool any = false;  // false if it is certain that nothing has moved
};

}  // namespace farframe::render
