#include "render/passes/geometry/occlusion/occlusion.h"

#include <algorithm>

#include "render/graph/recorder.h"
#include "render/passes/geometry/instances/detail.h"
#include "render/passes/geometry/occlusion/occluders.h"
#include "render/passes/geometry/occlusion/occlusion_trial.h"
#include "render/passes/geometry/occlusion/params.h"
#include "render/passes/geometry/occlusion/shaders.h"

namespace farframe::render {
namespace {

const Setting<bool> kOcclusionCulling{"culling.occlusion", true,
                                      "Skips objects that large ones hide. The picture stays the same."};
const Setting<bool> kFreezeCulling{
    "culling.freeze", false, "Keeps culling for the present camera, so that you can fly out and see what is culled."};
const Setting<int> kOcclusionSize{
    "culling.resolution", 256, {32, 1024}, "The longer side of the occluders' depth buffer."};

struct OccluderDraws {
    Buffer faces;
    Buffer outlines;
    Buffer forPrepass;
};

FrustumParams frustumParams(const CameraCulling& camera, uint count) {
    FrustumParams params{.count = count};
    std::ranges::copy(camera.query.planes, params.planes);
    return params;
}

Meaning plainDrawMeaning(std::string description) {
    return {
        std::move(description),
        {countField("vertices"), countField("instances"), countField("first_vertex"), countField("first_instance")}};
}

void drawEachRow(Graph& graph, const Buffer& commands, Pass& pass) {
    const Buffer count = graph.upload(commands.rows);
    pass.drawFrom(commands).drawFrom(count).draw([=](Recorder& recorder) { recorder.drawIndirect(commands, count); });
}

Buffer declareFlags(const Frame& frame, const SceneBuffers& scene, std::string_view name, std::string description) {
    return frame.graph.table<uint>(
        name, scene.instances.rows,
        {std::move(description), {{.name = "flag", .encoding = Encoding::integer, .range = ValueRange{}}}});
}

/// The same camera at the occlusion buffer's resolution.
View coarseView(const Frame& frame, const View& view) {
    ViewSetup setup = view.setup;
    const float shrink =
        std::max(2.0F, std::max(view.size.x, view.size.y) / static_cast<float>(frame.settings[kOcclusionSize]));
    setup.size = glm::ceil(view.size / shrink);
    setup.jitter *= vec2(setup.size) / view.size;
    return {frame.graph, setup};
}

OccluderDraws cullOccluders(const Frame& frame, const SceneBuffers& scene, const SceneOccluders& occluders,
                            const CameraCulling& camera, const View& view) {
    Graph& graph = frame.graph;
    const OccluderDraws draws{
        graph.table<PlainDraw>("occluder_draws", occluders.count,
                               plainDrawMeaning("A draw of each occluder's faces; empty if it is not used.")),
        graph.table<PlainDraw>("occluder_edge_draws", occluders.count, plainDrawMeaning("The same for its edges.")),
        declareFlags(frame, scene, "main_occluders", "For each instance, 1 if the depth pre-pass draws it.")};
    graph.pass("occluder_cull")
        .about("Picks the occluders that are in the frustum and large on the screen.")
        .fill(draws.forPrepass);
    graph.pass("occluder_cull", shaders::occluder_cull)
        .use(view)
        .read("Occluders", occluders.table)
        .read("Instances", scene.instances)
        .write("FaceDraws", draws.faces)
        .write("EdgeDraws", draws.outlines)
        .modify("ForPrepass", draws.forPrepass)
        .push(frustumParams(camera, occluders.count))
        .dispatch(occluders.count);
    return draws;
}

DrawQuery prepassQuery(const CameraCulling& camera, const OccluderDraws& draws) {
    DrawQuery query = camera.query;
    query.filter.required |= kInstanceSolid;
    query.visibility = draws.forPrepass;
    return query;
}

Image drawOccluders(const Frame& frame, const SceneBuffers& scene, const SceneOccluders& occluders,
                    const OccluderDraws& draws, const View& view) {
    Graph& graph = frame.graph;
    const Image depth =
        graph.image("occlusion_depth", {.format = Format::d32f, .size = view.extent(), .samples = 4},
                    {"The occluders' depth, less their outlines. Each layer is one sample.", {deviceDepthField()}});
    const Image outlines = graph.image(
        "occluder_outlines", {Format::r32u, view.extent()},
        {"Bit n is set where an outline of an occluder n (modulo 32) touches the pixel.", {identifierField("bits")}});
    const auto occluderPass = [&](const gpu::Shader& vertex, const gpu::Shader& fragment) {
        Pass pass = graph.pass("occlusion_depth", vertex, fragment);
        pass.use(view).read("Occluders", occluders.table).read("Instances", scene.instances);
        return pass;
    };

    graph.pass("occlusion_depth")
        .about("Draws the occluders into a small multisampled depth buffer, each only where it covers a whole pixel.")
        .fill(outlines);
    drawEachRow(graph, draws.outlines,
                occluderPass(shaders::occluder_outline_vert, shaders::occluder_outline)
                    .read("Edges", occluders.edges)
                    .modify("outlines", outlines)
                    .clearDepth(depth)
                    .state({.depthTest = DepthTest::always, .depthWrite = false}));
    // The bias takes a sample's depth to the farthest that the face gets within its pixel.
    drawEachRow(graph, draws.faces,
                occluderPass(shaders::occluder_face_vert, shaders::occluder_face)
                    .read("Corners", occluders.corners)
                    .read("outlines", outlines)
                    .modifyDepth(depth)
                    .state({.slopeBias = 2}));
    return depth;
}

/// Clears the flags of what is hidden, in the camera's own if it has some. Unless `wanted`, it clears none.
Buffer testInstances(const Frame& frame, const SceneBuffers& scene, const CameraCulling& camera, const View& view,
                     const Image& depth, bool wanted) {
    Graph& graph = frame.graph;
    const Buffer visibility =
        camera.query.visibility
            ? *camera.query.visibility
            : declareFlags(frame, scene, "visibility", "For each instance, 1 unless it is certainly out of sight.");
    // The boxes come in the order of an atomic counter, which the flags do not depend on. So they are not listed.
    const Buffer boxes = graph.scratch(scene.instances.rows, sizeof(ScreenBox));
    const Buffer boxDraw =
        graph.table<PlainDraw>("occlusion_draw", 1, plainDrawMeaning("Six vertices for each box to test."));

    graph.pass("occlusion_test")
        .about(
            "Draws each instance's box against the occluders' depth. A fragment that passes marks the instance "
            "visible.")
        .copy(graph.upload(PlainDraw{.instances = 1}), boxDraw);
    if (!camera.query.visibility) graph.pass("occlusion_test").fill(visibility, 1);
    const Image tiles =
        graph.image("occlusion_tiles", {Format::r32f, (depth.size() + uint{kOcclusionTile - 1}) / uint{kOcclusionTile}},
                    {"The occluders' farthest depth in each tile. A small box behind that is not even drawn.",
                     {deviceDepthField()}});
    graph.pass("occlusion_test", shaders::occlusion_tiles).read("depth", depth).write("farthest", tiles).dispatch();
    graph.pass("occlusion_test", shaders::project_boxes)
        .when(wanted)
        .use(view)
        .read("tiles", tiles)
        .read("Instances", scene.instances)
        .modify("Visibility", visibility)
        .write("Boxes", boxes)
        .modify("BoxDraw", boxDraw)
        .push(frustumParams(camera, scene.instances.rows))
        .dispatch(scene.instances.rows);
    drawEachRow(graph, boxDraw,
                graph.pass("occlusion_test", shaders::occlusion_test_vert, shaders::occlusion_test)
                    .when(wanted)
                    .read("Boxes", boxes)
                    .modify("Visibility", visibility)
                    .testDepth(depth));
    return visibility;
}

}  // namespace

CameraCulling cameraCulling(const Frame& frame) {
    auto& frozen = frame.graph.state<std::optional<ViewSetup>>("frozen_culling");
    if (!frame.settings[kFreezeCulling]) {
        frozen.reset();
    } else if (!frozen) {
        frozen = frame.view.setup;
    }
    const View view = frozen ? View(frame.graph, *frozen) : frame.view;
    // Points and lines are wider than their boxes.
    mat4 widen(1);
    widen[0][0] = widen[1][1] = 0.98F;
    const Detail detail = detailOf(frame);
    return {view,
            {.planes = frustumPlanes(widen * view.clipFromWorld),
             .errorPixels = detail.errorPixels,
             .thinnedPointPixels = detail.thinnedPointPixels}};
}

VisibleDraws findVisible(const Frame& frame, const SceneBuffers& scene, const CameraCulling& camera) {
    const SceneOccluders occluders = sceneOccluders(frame);
    const View view = coarseView(frame, camera.view);
    const OccluderDraws draws = cullOccluders(frame, scene, occluders, camera, view);
    DrawQuery all = camera.query;
    std::optional<OcclusionTrial> trial;
    if (frame.scene.triangles >= camera.fewestTrianglesToTest && frame.settings[kOcclusionCulling] &&
        occluders.count > 0 && !frame.view.setup.cutPlane) {
        const bool wanted = trial.emplace(frame, scene, camera.query).wantsTest() || frame.settings[kFreezeCulling];
        const Image depth = drawOccluders(frame, scene, occluders, draws, view);
        all.visibility = testInstances(frame, scene, camera, view, depth, wanted);
    }
    const DrawList visible = drawArguments(frame, scene, "draw_arguments", all);
    reportDraws(frame, "draw_arguments", visible);
    if (trial) trial->note(visible);
    return {visible, prepassQuery(camera, draws)};
}

VisibleDraws findVisible(const Frame& frame, const SceneBuffers& scene) {
    return findVisible(frame, scene, cameraCulling(frame));
}

}  // namespace farframe::render
