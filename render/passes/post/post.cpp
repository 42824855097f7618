#include "render/passes/post/post.h"

#include "render/passes/tonemap/tonemap.h"

namespace farframe::render {

void prepareView(Frame& /*frame*/) {}

Exposure whitePoint(const Frame& /*frame*/) {
    return {};
}

Image postProcess(const Frame& frame, const Exposure& /*exposure*/, const PostInputs& inputs) {
    return tonemap(frame, inputs.hdr);
}

}  // namespace farframe::render
