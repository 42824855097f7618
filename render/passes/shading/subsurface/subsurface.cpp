#include "render/passes/shading/subsurface/subsurface.h"

#include "render/gpu/uploader.h"
#include "render/passes/geometry/depth/depth.h"
#include "render/passes/shading/subsurface/params.h"
#include "render/passes/shading/subsurface/shaders.h"

namespace farframe::render {
namespace {

const Setting<std::optional<float>> kSubsurfaceRadius{"subsurface.radius",
                                                      kAuto,
                                                      {0, 1000},
                                                      "How far light spreads under skin and wax, in scene units; 0 is "
                                                      "off. Auto is 1/80 of the largest such object's size."};

constexpr float kSubsurfaceRadiusPerSize = 1.0F / 80;
constexpr Blend kBlendByShare{.enabled = true,
                              .source = VK_BLEND_FACTOR_SRC_ALPHA,
                              .destination = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                              .sourceAlpha = VK_BLEND_FACTOR_ZERO,
                              .destinationAlpha = VK_BLEND_FACTOR_ONE};

/// The opaque instances whose materials scatter light.
struct Scatterers {
    std::shared_ptr<const gpu::Buffer> indices;  // null if there are none
    uint count = 0;
    float largestSize = 0;
};

Scatterers findScatterers(const Frame& frame) {
    Scatterers scatterers;
    std::vector<uint> indices;
    for (uint index = 0; index < frame.scene.instances.size(); ++index) {
        const Instance& instance = frame.scene.instances[index];
        const bool scatters = frame.scene.scene->data().materials[instance.material].subsurface > 0;
        if (!scatters || (instance.flags & kInstanceOpaque) == 0) continue;
        indices.push_back(index);
        scatterers.largestSize =
            std::max(scatterers.largestSize, glm::distance(instance.boundsMin, instance.boundsMax));
    }
    if (indices.empty()) return {};
    gpu::Uploader uploader(frame.device);
    scatterers.indices = uploader.buffer(indices);
    scatterers.count = indices.size();
    uploader.finish();
    return scatterers;
}

/// Only the rectangles around the scatterers are searched, and the depth test keeps the blur to what is found.
Image maskScatterers(const Frame& frame, const SceneBuffers& scene, const GBuffer& gbuffer,
                     const Scatterers& scatterers, const SubsurfaceParams& params) {
    Graph& graph = frame.graph;
    const Image mask =
        frame.image("subsurface_mask", Format::d16,
                    {"1 where light scatters under the surface by enough to show.", {fractionField("mask")}});
    graph.pass("subsurface", shaders::subsurface_bounds_vert, shaders::subsurface_mask)
        .about("Spreads diffuse light under skin and wax, with a blur across and a blur down that follow the surface.")
        .use(frame.view)
        .read("Instances", scene.instances)
        .read("Scatterers", graph.input(scatterers.indices, sizeof(uint)))
        .read("gbufferMisc", gbuffer.misc)
        .push(params)
        .clearDepth(mask)
        .draw(6 * scatterers.count);
    return mask;
}

}  // namespace

std::optional<Image> subsurface(const Frame& frame, const SceneBuffers& scene, const GBuffer& gbuffer,
                                const Image& depth, const Image& diffuse) {
    const auto scatterers = frame.scene.derived<Scatterers>([&] { return findScatterers(frame); });
    const SubsurfaceParams params{
        frame.settings[kSubsurfaceRadius].value_or(kSubsurfaceRadiusPerSize * scatterers->largestSize)};
    if (scatterers->count == 0 || params.radius == 0) return std::nullopt;

    const Image mask = maskScatterers(frame, scene, gbuffer, *scatterers, params);
    const auto blur = [&](const Image& source, bool vertical) {
        Pass pass = frame.graph.pass("subsurface", shaders::subsurface_blur);
        pass.use(frame.view)
            .use(gbuffer)
            .read("source", source)
            .read("depth", depth)
            .constant("kVertical", vertical)
            .constant("kTapsEachSide", frame.byQuality(3, 4, 10))
            .push(params)
            .testDepth(mask)
            .state(kWhereSurfaceIs);
        return pass;
    };
    const Image across = frame.image("subsurface_across", Format::rgba16f,
                                     {"Diffuse light after the first, horizontal blur, and the share that scatters.",
                                      {radianceField(), fractionField("share")}});
    blur(diffuse, false).clear("scattered", across).dispatch();
    blur(across, true).modify("scattered", diffuse, kBlendByShare).dispatch();
    return diffuse;
}

}  // namespace farframe::render
