#include "render/passes/lights/sun_shadows/shadow_views.h"

#include "render/passes/lights/sun_shadows/shaders.h"

namespace farframe::render {
namespace {

Field fieldWithLegend(std::string name, std::map<uint, std::string> legend) {
    Field field = identifierField(std::move(name));
    field.legend = std::move(legend);
    return field;
}

}  // namespace

void shadowViews(const Frame& frame, const Image& depth, const std::vector<CascadeSummary>& cascades) {
    Graph& graph = frame.graph;
    ShadowViewsParams params{.cascades = static_cast<uint>(cascades.size())};
    std::vector<ShadowCell> cells;
    for (int i = 0; const CascadeSummary& cascade : cascades) {
        params.farDepths[i] = cascade.depths.empty() ? 0 : static_cast<float>(cascade.depths.far);
        params.texelSizes[i++] = static_cast<float>(cascade.texelSize);
        for (const ViewRegion& cell : cascade.cells) {
            cells.push_back(cell.empty() ? ShadowCell{} : ShadowCell{cell.min, cell.max});
        }
    }

    const Buffer boxes = graph.table<ShadowCell>(
        "shadow_cell_boxes", cells.size(),
        {"What the sun's resolves draw: for each cascade, 8x8 cells by rows. Zero for a cell that is not drawn.",
         {realField("left_top", 2, "pixels"), realField("near", 1, "scene units"),
          realField("right_bottom", 2, "pixels"), realField("far", 1, "scene units")}});
    graph.pass("shadow_views")
        .about("Shows how the sun's cascades and cells fall on the picture.")
        .copy(graph.upload(cells), boxes);

    const Field number = fieldWithLegend(
        "cascade", {{0, "none"}, {1, "cascade 0"}, {2, "cascade 1"}, {3, "cascade 2"}, {4, "cascade 3"}});
    const Field density{.name = "density", .unit = "texels per pixel", .look = Look::heat, .range = ValueRange{0, 4}};
    const Field state = fieldWithLegend(
        "state",
        {{0, "cell not drawn"}, {1, "outside the rectangle"}, {2, "outside the depth range"}, {3, "resolved"}});
    graph.pass("shadow_views", shaders::shadow_views)
        .use(frame.view)
        .read("depth", depth)
        .read("Cells", boxes)
        .push(params)
        .write("cascadeNumber", frame.image("shadow_cascade", Format::r8u,
                                            {"The index + 1 of the cascade that each pixel is in.", {number}}))
        .write("texelsPerPixel",
               frame.image("shadow_texels_per_pixel", Format::r16f,
                           {"How many of the sun's texels span a pixel, were both seen head-on.", {density}}))
        .write("cellState",
               frame.image("shadow_cells", Format::r8u, {"What cell culling leaves of the sun's resolves.", {state}}))
        .dispatch();
}

}  // namespace farframe::render
