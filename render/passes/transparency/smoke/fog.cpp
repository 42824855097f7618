#include "render/passes/transparency/smoke/fog.h"

#include <cmath>

#include "render/passes/transparency/screen_rect.h"
#include "render/passes/transparency/smoke/shaders.h"

namespace farframe::render {
namespace {

struct FogBeam {
    uint light = 0;
    Rect rect;
};

/// Around the cone's tip, and the cylinder that holds its round end.
Bounds boundsOfCone(const PunctualLight& spot) {
    const vec3 disc =
        spot.range *
        glm::sqrt(glm::max((1 - spot.cosOuter * spot.cosOuter) * (1.0F - spot.direction * spot.direction), 0.0F));
    Bounds bounds{spot.position, spot.position};
    for (const float height : {spot.cosOuter, 1.0F}) {
        const vec3 center = spot.position + spot.direction * (height * spot.range);
        bounds.add({center - disc, center + disc});
    }
    return bounds;
}

std::vector<FogBeam> findBeams(const View& view, const Air& air) {
    const std::vector<PunctualLight>& lights = air.lighting.lights.visible;
    std::vector<FogBeam> beams;
    for (uint index = 0; index < lights.size(); ++index) {
        if (isSpot(lights[index]))
            beams.push_back({index, screenRect(view, boundsOfCone(lights[index]), air.coarseSize)});
    }
    return beams;
}

}  // namespace

Image lightFog(const Frame& frame, const Air& air, const Image& coarseDepth) {
    Graph& graph = frame.graph;
    const Image fog = graph.image(
        "fog", {Format::rgba16f, air.coarseSize},
        {"Light that fog scatters toward the eye from the sun and spot lights. Each 3x3 block samples at nine offsets.",
         {radianceField()}});
    const Image sunlit =
        graph.image("fog_sunlit", {Format::r32f, air.coarseSize},
                    {"The share of the fog along each ray that the sun reaches.", {fractionField("sunlit")}});
    graph.pass("smoke", shaders::fog_march)
        .use(air)
        .use(air.lighting)
        .read("coarseDepth", coarseDepth)
        .write("sunlit", sunlit)
        .constant("kSteps", frame.byQuality(8, 12, 32))
        .dispatch();
    graph.pass("smoke", shaders::fog_sun)
        .use(air)
        .use(air.lighting)
        .read("coarseDepth", coarseDepth)
        .read("sunlit", sunlit)
        .write("fog", fog)
        .dispatch();
    if (air.lighting.lights.cells) {
        graph.pass("smoke", shaders::fog_spot)
            .use(air)
            .use(air.lighting)
            .read("coarseDepth", coarseDepth)
            .modify("fog", fog, kAdd)
            .constant("kSteps", frame.byQuality(2, 3, 8))
            .draw([beams = findBeams(frame.view, air)](Recorder& recorder) {
                for (const FogBeam& beam : beams) {
                    recorder.setScissor(beam.rect);
                    recorder.push(beam.light);
                    recorder.draw(3);
                }
            });
    }
    return fog;
}

}  // namespace farframe::render
