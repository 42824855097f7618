#include "render/request/frame_request.h"

#include <algorithm>

#include "render/base/error.h"

namespace farframe::render {

void validateFrameSize(uvec2 size) {
    if (std::min(size.x, size.y) < kMinFrameSize || std::max(size.x, size.y) > kMaxFrameSize) {
        fail(ErrorKind::invalidArgument, "The size {0}x{1} is out of range; give one from {2}x{2} to {3}x{3}.", size.x,
             size.y, kMinFrameSize, kMaxFrameSize);
    }
}

}  // namespace farframe::render
