#pragma once

#include <glm/vec2.hpp>
#include <vector>

#include "farframe/v1/frame.pb.h"

namespace farframe::viewer {

/// In shares of a picture's width and height.
struct Segment {
    glm::vec2 from;
    glm::vec2 to;
};

/// The edges of what `seen` sees, as far as its target, in the picture that `seeing` takes.
std::vector<Segment> outlineFrustum(const v1::FrameCamera& seen, const v1::FrameCamera& seeing);

}  // namespace farframe::viewer
