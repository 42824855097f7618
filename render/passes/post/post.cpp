#include "render/passes/post/post.h"

#include "render/passes/fxaa/fxaa.h"
#include "render/passes/post/sampling.h"
#include "render/passes/tonemap/tonemap.h"

namespace farframe::render {

void prepareView(Frame& /*frame*/) {}

Exposure whitePoint(const Frame& /*frame*/) {
    return {};
}

Image postProcess(const Frame& frame, const Exposure& /*exposure*/, const PostInputs& inputs) {
    const Field color{.name = "color", .components = 3, .encoding = Encoding::displayed};
    const Image shown = frame.image("final", Format::rgba8, {"The displayed picture.", {color}});
    if (antialiasing(frame) == Antialiasing::fxaa) {
        const Image aliased = frame.image("tonemapped", Format::rgba8, {"The picture before anti-aliasing.", {color}});
        tonemap(frame, inputs.hdr, aliased);
        fxaa(frame, aliased, shown);
    } else {
        tonemap(frame, inputs.hdr, shown);
    }
    return shown;
}

}  // namespace farframe::render
