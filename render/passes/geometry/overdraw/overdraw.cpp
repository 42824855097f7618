#include "render/passes/geometry/overdraw/overdraw.h"

#include "render/passes/geometry/instances/draw_scene.h"
#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/geometry/overdraw/shaders.h"

namespace farframe::render {
namespace {

// Fixed, so that any two heat maps can be compared.
constexpr ValueRange kOverdrawHeatRange{0, 6};

Image declareFragmentCount(const Frame& frame, std::string_view name, std::string description) {
    return frame.image(name, Format::r8,
                       {std::move(description),
                        {{.name = "fragments",
                          .encoding = Encoding::integer,
                          .scale = 255,
                          .look = Look::heat,
                          .range = kOverdrawHeatRange}}});
}

}  // namespace

void overdraw(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, const Image& prepassDepth,
              DepthTest test) {
    const Image depth = frame.image("overdraw_depth", prepassDepth.desc.format,
                                    {"The depth that fragments are counted against.", {deviceDepthField()}});
    const auto count = [&](const Image& fragments, const std::optional<Image>& startingDepth) {
        if (startingDepth) frame.graph.pass("overdraw").copy(*startingDepth, depth);
        Pass pass = frame.graph.pass("overdraw", shaders::depth_vert, shaders::overdraw);
        pass.about("Draws the opaque scene again to count its fragments. It runs only while they are watched.")
            .use(frame.view)
            .state({.depthTest = test})
            .clear("fragments", fragments, vec4(0), kAdd);
        drawScene(startingDepth ? pass.modifyDepth(depth) : pass.clearDepth(depth), scene, draws,
                  {.coverageOnly = true});
    };
    count(declareFragmentCount(frame, "overdraw", "Opaque fragments that pass the depth and alpha tests, up to 255."),
          prepassDepth);
    count(declareFragmentCount(frame, "overdraw_without_prepass", "What `overdraw` would be with no depth pre-pass."),
          std::nullopt);
}

}  // namespace farframe::render
