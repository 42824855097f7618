#include <algorithm>
#include <numeric>

#include "render/passes/classic/light_volume.h"
#include "render/passes/classic/lighting.h"
#include "render/passes/classic/shaders.h"
#include "render/passes/classic/stencil_classes.h"

namespace farframe::render::classic {
namespace {

// From outside, a volume's front faces spare what hides the light. From inside, only its back faces can be seen.
constexpr RasterState kFromOutside{.depthTest = DepthTest::nearerOrEqual, .cull = Cull::back, .stencil = kAllButBodies};
constexpr RasterState kFromInside{.depthTest = DepthTest::farther, .cull = Cull::front, .stencil = kAllButBodies};

/// Depth is clamped, so the near plane cuts no face open, and only the eye itself can be inside.
bool isSurelyOutside(const View& view, const PunctualLight& light) {
    return view.orthographic > 0 || glm::distance(view.eye, light.position) > kVolumeReach * light.range;
}

/// Those of `lights.visible` from `first` up to `end`.
void drawVolumes(const Frame& frame, const GBuffer& gbuffer, const LocalLights& lights, uint first, uint end,
                 const Image& hdr) {
    std::vector<uint> order(end - first);
    std::iota(order.begin(), order.end(), first);
    const uint inside = std::ranges::stable_partition(order, [&](uint index) {
                            return isSurelyOutside(frame.view, lights.visible[index]);
                        }).size();
    const uint outside = order.size() - inside;
    frame.graph.pass("light_volumes", shaders::light_volume_vert, shaders::light_volume)
        .about("Adds each point and spot light by drawing a sphere or a cone around all that it reaches.")
        .when(!order.empty())
        .use(frame.view)
        .use(gbuffer)
        .use(lights)
        .read("VolumeOrder", frame.graph.upload(order))
        .testDepth(gbuffer.prepass.depthStencil)
        .clampDepth()
        .modify("hdr", hdr, kPremultipliedOver)
        .draw([outside, inside](Recorder& recorder) {
            recorder.setTopology(VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP);
            recorder.setState(kFromOutside);
            recorder.draw(kVolumeVertices, outside);
            recorder.setState(kFromInside);
            recorder.draw(kVolumeVertices, inside, 0, outside);
        });
}

}  // namespace

void lightVolumes(const Frame& frame, const GBuffer& gbuffer, const LocalLights& lights, const Image& hdr) {
    if (!lights.table) return;
    if (lights.shadowMaps) drawVolumes(frame, gbuffer, lights, 0, lights.shadowed, hdr);
    LocalLights unshadowed = lights;
    unshadowed.shadowTaps = 0;
    drawVolumes(frame, gbuffer, unshadowed, lights.shadowed, lights.visible.size(), hdr);
}

}  // namespace farframe::render::classic
