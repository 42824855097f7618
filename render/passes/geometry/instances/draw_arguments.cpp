#include "render/passes/geometry/instances/draw_arguments.h"

#include <algorithm>

#include "render/passes/geometry/instances/draw_params.h"
#include "render/passes/geometry/instances/shaders.h"

namespace farframe::render {

vec4 errorPlane(const View& view, float pixels) {
    // Clip-space w is the depth under perspective, and 1 without.
    return glm::transpose(view.steadyClipFromWorld)[3] * (pixels * glm::abs(view.rayFromPixel.y));
}

std::array<vec4, 6> frustumPlanes(const mat4& clipFromWorld) {
    const mat4 rows = glm::transpose(clipFromWorld);
    return {rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1], rows[2], rows[3] - rows[2]};
}

DrawList declareDrawList(const Frame& frame, const SceneBuffers& scene, std::string_view name) {
    Graph& graph = frame.graph;
    return {
        {},
        graph.table<DrawCommand>(
            name, scene.instances.rows,
            {"Indirect draws, packed at the start of each batch's rows. The other rows are unused.",
             {countField("index_count"), countField("instance_count"), countField("first_index"),
              countField("first_vertex"), identifierField("instance")}}),
        graph.table<BatchDraws>(
            std::string(name) + "_counts", scene.batches.rows,
            {"What each batch draws. A batch holds instances of one material, or of many that differ only in factors.",
             {{.name = "draws", .encoding = Encoding::integer, .look = Look::bars}, countField("indices")}})};
}

DrawList fillDrawList(const Frame& frame, const SceneBuffers& scene, std::string_view pass, DrawList list,
                      const DrawQuery& query) {
    list.filter = query.filter;
    DrawArgumentsParams params{
        .errorPlane = errorPlane(frame.view, query.errorPixels),
        .requiredFlags = query.filter.required,
        .refusedFlags = query.filter.refused,
        .pointErrorScale = query.errorPixels > 0 ? query.thinnedPointPixels / query.errorPixels : 0,
        .batches = scene.batches.rows};
    const uint groupRows = (scene.batches.rows - 1) / frame.device->limits().maxComputeWorkGroupCount[0] + 1;
    list.thinsPoints = params.pointErrorScale > 0;
    std::ranges::copy(query.planes, params.planes);
    frame.graph.pass(pass, shaders::draw_arguments)
        .about(
            "Compacts the instances to draw into indirect arguments, each at the coarsest level of detail that will "
            "do.")
        .when(query.needed)
        .read("Batches", scene.batches)
        .read("Instances", scene.instances)
        .read("Geometries", scene.geometries)
        .read("Visibility", query.visibility)
        .write("Commands", list.commands)
        .write("Counts", list.counts)
        .constant("kHasVisibility", query.visibility.has_value())
        .constant("kCanHide", frame.scene.canHide)
        .push(params)
        .dispatchGroups(divideRoundingUp(scene.batches.rows, groupRows), groupRows);
    return list;
}

DrawList drawArguments(const Frame& frame, const SceneBuffers& scene, std::string_view name, const DrawQuery& query) {
    return fillDrawList(frame, scene, name, declareDrawList(frame, scene, name), query);
}

void reportDraws(const Frame& frame, std::string name, const DrawList& list) {
    // The frame retains its scene.
    frame.graph.report(list.counts, [name = std::move(name), &batches = frame.scene.batches](const HostCopy& counts,
                                                                                             FrameReport& report) {
        double& draws = report.statistics[name + ".draws"];
        double& triangles = report.statistics[name + ".triangles"];
        for (size_t i = 0; const BatchDraws& drawn : counts.as<BatchDraws>().first(batches.size())) {
            draws += drawn.draws;
            const Topology topology = batches[i++].topology;
            if (topology == Topology::triangles) triangles += drawn.indices / 3.0;
            if (topology == Topology::points) report.statistics[name + ".points"] += drawn.indices;
        }
    });
}

}  // namespace farframe::render
