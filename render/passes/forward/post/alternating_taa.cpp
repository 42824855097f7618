#include "render/passes/forward/post/alternating_taa.h"

#include <array>
#include <glm/ext/matrix_transform.hpp>

#include "render/passes/camera/picture.h"
#include "render/passes/forward/post/params.h"
#include "render/passes/forward/post/shaders.h"

namespace farframe::render {
namespace {

/// The two frames before this one.
struct PastFrames {
    std::array<dmat4, 2> pixelFromWorld;
    uvec2 size{0};
    uint frames = 0;
    /// A view that has converged keeps them, and stops jittering, so that every further frame is the same.
    bool held = false;
};

PastFrames& pastFrames(const Frame& frame) {
    auto& past = frame.graph.state<PastFrames>("taa");
    if (frame.stillFrames == 0) past.held = false;
    return past;
}

/// What `image` held one and two frames ago. They are zero after a cut.
std::array<Image, 2> lastTwo(const Frame& frame, const std::string& name, const Image& image, const Field& field) {
    const History<Image> last = frame.graph.history("taa_" + name, image.desc, {"A copy for the next frame.", {field}});
    const History<Image> older =
        frame.graph.history("taa_older_" + name, image.desc, {"The last frame's copy, for the next frame.", {field}});
    const bool held = pastFrames(frame).held;
    frame.graph.pass("taa").copy(held ? last.previous : image, last.current);
    frame.graph.pass("taa").copy(held ? older.previous : last.previous, older.current);
    return {last.previous, older.previous};
}

dmat4 pixelFromWorld(const View& view, vec2 jitter) {
    const dvec2 half = dvec2(view.extent()) / 2.0;
    return glm::scale(glm::translate(dmat4(1), dvec3(half + dvec2(jitter), 0)), dvec3(half, 1)) *
           view.setup.clipFromView * view.setup.viewFromWorld;
}

}  // namespace

vec2 alternatingJitter(const Frame& frame) {
    return vec2(pastFrames(frame).held || frame.framesToCome.value_or(frame.index) % 2 == 0 ? 0 : 0.5F);
}

void resolveAlternating(const Frame& frame, const ForwardTargets& targets, const Image& resolved) {
    Graph& graph = frame.graph;
    PastFrames& past = pastFrames(frame);
    const dmat4 now = pixelFromWorld(frame.view, frame.view.jitter);
    if (frame.index == 0 || past.size != frame.view.extent()) past = {{now, now}, frame.view.extent()};
    const dmat4 worldFromPixel = glm::inverse(pixelFromWorld(frame.view, vec2(0)));
    const AlternatingTaaConstants constants{
        {past.pixelFromWorld[0] * worldFromPixel, past.pixelFromWorld[1] * worldFromPixel}};
    graph.report().converged &= frame.stillFrames >= 2 && past.frames >= 2 && frame.view.jitter == vec2(0);
    past.held = graph.report().converged && !frame.framesToCome;
    if (!past.held) past = {{now, past.pixelFromWorld[0]}, past.size, past.frames + 1};

    const std::array colors = lastTwo(frame, "color", targets.color, pictureMeaning().fields[0]);
    const std::array depths = lastTwo(frame, "depth", targets.depthStencil, deviceDepthField());

    graph.pass("taa", shaders::alternating_taa)
        .about("Averages this frame with the last, which had the other jitter, where the one before agrees with it.")
        .use(frame.view)
        .read("Reprojection", graph.upload(constants))
        .read("color0", targets.color, kBilinear)
        .read("color1", colors[0], kBilinear)
        .read("color2", colors[1], kBilinear)
        .read("depth0", targets.depthStencil)
        .read("depth1", depths[0])
        .read("depth2", depths[1])
        .write("resolved", resolved)
        .dispatch();
}

}  // namespace farframe::render
