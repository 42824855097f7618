#include "render/passes/view.h"

#include <array>
#include <cmath>

namespace farframe::render {
namespace {

ViewConstants constantsOf(const ViewSetup& setup) {
    const dvec2 size(setup.size);
    dmat4 shift(1);
    shift[3] = dvec4(2.0 * dvec2(setup.jitter) / size, 0, 1);
    const dmat4 clipFromView = shift * setup.clipFromView;
    const dmat4 worldFromView = glm::inverse(setup.viewFromWorld);
    const dmat4 steady = setup.clipFromView * setup.viewFromWorld;

    // Where the view axis crosses the picture at depth 1, and how far a unit step from there moves across it.
    const dvec4 onAxis = clipFromView * dvec4(0, 0, -1, 1);
    const dvec2 scale(clipFromView[0][0], clipFromView[1][1]);
    return {.viewFromWorld = setup.viewFromWorld,
            .worldFromView = worldFromView,
            .clipFromView = clipFromView,
            .clipFromWorld = clipFromView * setup.viewFromWorld,
            .steadyClipFromWorld = steady,
            .previousSteadyClipFromWorld = setup.previousClipFromWorld.value_or(steady),
            .rayFromPixel = vec4(2.0 / (size * scale), (-1.0 - dvec2(onAxis)) / scale),
            .depthFromDevice = vec4(-clipFromView[3][3], clipFromView[3][2], -clipFromView[2][3], clipFromView[2][2]),
            .eye = worldFromView[3],
            .orthographic = clipFromView[2][3] == 0 ? 1.0F : 0.0F,
            .size = size,
            .inverseSize = 1.0 / size,
            .jitter = setup.jitter,
            .textureLodBias = setup.textureLodBias,
            .frameIndex = setup.frameIndex,
            .emissionScale = setup.emissionScale,
            .cutPlane = setup.cutPlane.value_or(dvec4(0, 0, 0, 1))};
}

}  // namespace

View::View(Graph& graph, const ViewSetup& setup)
    : ViewConstants(constantsOf(setup)), setup(setup), constants(graph.upload<ViewConstants>(*this)) {}

dmat4 cubeFaceFromWorld(uint face) {
    // Right, up and backward for +X, -X, +Y, -Y, +Z and -Z, from Vulkan's table of cube map face selection.
    static const std::array<dmat3, 6> kAxes{dmat3(0, 0, -1, 0, 1, 0, -1, 0, 0), dmat3(0, 0, 1, 0, 1, 0, 1, 0, 0),
                                            dmat3(1, 0, 0, 0, 0, -1, 0, -1, 0), dmat3(1, 0, 0, 0, 0, 1, 0, 1, 0),
                                            dmat3(1, 0, 0, 0, 1, 0, 0, 0, -1),  dmat3(-1, 0, 0, 0, 1, 0, 0, 0, 1)};
    return {glm::transpose(kAxes[face])};
}

dmat4 perspective(double verticalFovRadians, double aspect, double nearPlane) {
    const double focal = 1 / std::tan(verticalFovRadians / 2);
    return {focal / aspect, 0, 0, 0, 0, -focal, 0, 0, 0, 0, 0, -1, 0, 0, nearPlane, 0};
}

}  // namespace farframe::render
