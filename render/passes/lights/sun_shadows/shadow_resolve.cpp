#include "render/passes/lights/sun_shadows/shadow_resolve.h"

#include <algorithm>

#include "render/gpu/device.h"
#include "render/passes/geometry/depth/stencil.h"
#include "render/passes/lights/sun_shadows/shaders.h"

namespace farframe::render {
namespace {

/// Boxes are this much deeper than their range, which the shader then cuts exactly.
constexpr double kCellDepthSlack = 1e-5;
constexpr uint kFaceVertices = 6;

struct CellBoxes {
    std::vector<ShadowCellFace> nearFaces;
    std::vector<ShadowCellFace> farFaces;
    bool needNearTest = false;
};

CellBoxes boxesOf(const View& view, const ShadowResolve& resolve) {
    const auto deviceDepth = [&](double depth, double slack) {
        const dvec4 clip = view.setup.clipFromView * dvec4(0, 0, -depth, 1);
        const double device = clip.z / clip.w;
        // Only the sky is at 0.
        return glm::clamp(static_cast<float>(device + slack * (view.orthographic > 0 ? 1 : device)),
                          std::numeric_limits<float>::min(), 1.0F);
    };
    CellBoxes boxes;
    for (const ViewRegion& cell : resolve.cells.cells()) {
        if (cell.empty()) continue;
        const vec2 low = vec2(cell.min) * view.inverseSize * 2.0F - 1.0F;
        const vec2 high = vec2(cell.max) * view.inverseSize * 2.0F - 1.0F;
        boxes.nearFaces.push_back({low, high, deviceDepth(cell.min.z, kCellDepthSlack)});
        boxes.farFaces.push_back({low, high, deviceDepth(cell.max.z, -kCellDepthSlack)});
        boxes.needNearTest |= cell.min.z > resolve.nearestReceiver + kCellDepthSlack * cell.max.z;
    }
    return boxes;
}

void drawWithinDepthBounds(Recorder& recorder, const CellBoxes& boxes) {
    RasterState state = recorder.declaredState();
    for (uint box = 0; box < boxes.farFaces.size(); ++box) {
        state.depthBounds = vec2(boxes.farFaces[box].depth, boxes.nearFaces[box].depth);
        recorder.setState(state);
        recorder.draw(kFaceVertices, 1, box * kFaceVertices);
    }
}

}  // namespace

// A depth test has one side. Without depth bounds, the boxes' far faces first mark the receivers in front of them
// in the stencil; the near faces then shade the marked pixels behind them, and wipe all marks.
void resolveShadowMap(const Frame& frame, const ShadowReceivers& receivers, const ShadowResolve& resolve,
                      const Image& white) {
    Graph& graph = frame.graph;
    const CellBoxes boxes = boxesOf(frame.view, resolve);
    const uint vertices = boxes.farFaces.size() * kFaceVertices;
    const bool hasDepthBounds = frame.device->capabilities().depthBounds;
    const bool marks = boxes.needNearTest && !hasDepthBounds;

    RasterState inFront{.depthTest = DepthTest::fartherOrEqual, .depthWrite = false};
    if (resolve.receiverMask != 0) inFront.stencil = {VK_COMPARE_OP_EQUAL, resolve.receiverType, resolve.receiverMask};
    RasterState mark = inFront;
    mark.stencil = {.compare = VK_COMPARE_OP_EQUAL,
                    .reference = resolve.receiverType | kStencilScratch,
                    .compareMask = resolve.receiverMask,
                    .onPass = VK_STENCIL_OP_REPLACE,
                    .writeMask = kStencilScratch};
    constexpr RasterState kMarkedAndBehind{.depthWrite = false,
                                           .stencil = Stencil{VK_COMPARE_OP_EQUAL, kStencilScratch, kStencilScratch,
                                                              VK_STENCIL_OP_ZERO, VK_STENCIL_OP_ZERO, kStencilScratch}};

    const Buffer farFaces = graph.upload(boxes.farFaces);
    if (!hasDepthBounds) {
        graph.pass("resolve", shaders::shadow_cell_vert, shaders::stencil_only)
            .when(marks)
            .read("Faces", farFaces)
            .modifyDepth(receivers.depthStencil)
            .state(mark)
            .draw(vertices);
    }
    Pass pass = graph.pass("resolve", shaders::shadow_cell_vert, shaders::shadow_resolve);
    (marks ? pass.modifyDepth(receivers.depthStencil) : pass.testDepth(receivers.depthStencil))
        .about("Filters the map into the white buffer, for the pixels inside the cells' boxes.")
        .when(vertices > 0)
        .read("Faces", marks ? graph.upload(boxes.nearFaces) : farFaces)
        .read("depth", receivers.depth)
        .read("shadowMap", resolve.map, kShadowCompare)
        .constant("kFilterWidth", resolve.filterWidth)
        .constant("kOrthographic", frame.view.orthographic > 0)
        .push(resolve.params)
        .state(marks ? kMarkedAndBehind : inFront)
        .modify("white", white, kMin)
        .draw([=](Recorder& recorder) {
            recorder.countSamples("shadow_resolve.pixels", [&] {
                if (hasDepthBounds) {
                    drawWithinDepthBounds(recorder, boxes);
                } else {
                    recorder.draw(vertices);
                }
            });
        });
    graph.report().statistics["shadow_resolve.cells"] += static_cast<double>(boxes.farFaces.size());
}

void setScratchStencil(const Frame& frame, const Image& depthStencil, bool set) {
    frame.graph.pass(set ? "return_stencil_bit" : "borrow_stencil_bit", shaders::stencil_only)
        .about("Shadow resolves borrow one stencil bit that all classes have, and give it back.")
        .modifyDepth(depthStencil)
        .state({.depthTest = DepthTest::farther,
                .stencil = Stencil{.reference = set ? kStencilScratch : 0,
                                   .onPass = VK_STENCIL_OP_REPLACE,
                                   .writeMask = kStencilScratch}})
        .dispatch();
}

}  // namespace farframe::render
