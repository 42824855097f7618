#include "render/passes/forward/blend/transparent.h"

#include <cmath>

#include "render/gpu/device.h"
#include "render/passes/forward/blend/params.h"
#include "render/passes/forward/blend/shaders.h"
#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/simulation/particles/shaders.h"
#include "render/passes/transparency/screen_rect.h"
#include "render/passes/transparency/sorted_draws.h"

namespace farframe::render {
namespace {

enum class BlendPath { fetch, composite };

const Setting<std::optional<BlendPath>> kBlendPath{
    "forward.transparency",
    kAuto,
    {"fetch", "composite"},
    "Blends by reading the framebuffer in the shader, or into a separate target that is then composited. Auto fetches "
    "where the device can."};

constexpr Blend kOverBySecondColor{.enabled = true, .destination = VK_BLEND_FACTOR_ONE_MINUS_SRC1_ALPHA};

bool blendsByFetching(const Frame& frame) {
    const std::optional<BlendPath> asked = frame.settings[kBlendPath];
    const bool able = frame.device->capabilities().framebufferFetch;
    if (asked == BlendPath::fetch && !able)
        frame.graph.report().warnings.emplace_back(
            "This device has no framebuffer fetch, so transparency is composited.");
    return able && asked != BlendPath::composite;
}

PrepareDraw prepareBlended(const SceneBuffers& scene, const Ripples& ripples, const Pose& pose) {
    return [scene, ripples, &pose](Recorder& recorder, const SortedDraw& draw, RasterState& /*state*/) {
        const Material& material = pose.material(draw.batch->material);
        const bool blends = material.alphaMode == AlphaMode::blend;
        specializeForward(recorder, scene.layout->scene->materials().traits(draw.batch->material));
        recorder.setConstant("kIsWater", material.surface == SurfaceKind::water);
        recorder.push(BlendedDraw{scene.instance(draw.instance).scale, blends ? 0 : material.alphaCutoff,
                                  (draw.batch->flags & kInstanceOpaque) != 0 ? kOpaqueAlpha : INFINITY, blends,
                                  ripples.placeOf(draw.instance)});
    };
}

Image clearedLayer(const Frame& frame) {
    const Image layer = frame.image(
        "transparent_layer", Format::rgba8,
        {"All that is transparent, times its opacity: luma, orange and green chroma + 0.5 on a checkerboard, and "
         "bloom.",
         {fractionField("luma"), fractionField("chroma"), fractionField("bloom"), fractionField("opacity")}});
    frame.graph.pass("transparent").fill(layer);
    return layer;
}

/// Over the pixels that `draws` can touch, or with particles over all.
void compositeLayer(const Frame& frame, const Image& layer, const Image& color, std::span<const SortedDraw> draws,
                    bool hasParticles) {
    std::optional<Rect> touched;
    if (hasParticles) touched = {.size = color.size()};
    for (const SortedDraw& draw : draws) {
        const Rect rect = screenRect(frame.view, draw.bounds, color.size());
        touched = around(touched.value_or(rect), rect);
    }
    frame.graph.pass("composite", shaders::composite)
        .about("Rebuilds the missing chroma, and blends the transparent layer over the picture.")
        .when(touched.has_value())
        .read("layer", layer)
        .modify("color", color, kOverBySecondColor)
        .draw([touched](Recorder& recorder) {
            recorder.setScissor(*touched);
            recorder.draw(3);
        });
}

}  // namespace

void blendTransparent(const Frame& frame, const SceneBuffers& scene, const Ripples& ripples, const Particles& particles,
                      const ForwardLighting& lighting, const Development& development, const ForwardTargets& targets,
                      const Image& depth) {
    if (transparentBatches(frame.scene).empty() && !particles.table) return;
    const std::optional<Image> layer = blendsByFetching(frame) ? std::nullopt : std::optional(clearedLayer(frame));
    const auto blendingPass = [&](const gpu::Shader& vertex, const gpu::Shader& inPlace, const gpu::Shader& intoLayer) {
        Pass pass = frame.graph.pass("transparent", vertex, layer ? intoLayer : inPlace);
        (layer ? pass.modify("layer", *layer, kPremultipliedOver) : pass.fetch("destination", targets.color))
            .about("Blends meshes from back to front, then particles, over the tone-mapped picture and its bloom.")
            .use(frame.view)
            .use(development)
            .testDepth(targets.depthStencil);
        return pass;
    };

    const std::vector<SortedDraw> draws = sortTransparent(frame, scene);
    drawSorted(blendingPass(shaders::scene_vert, shaders::mesh_in_place, shaders::mesh_into_layer)
                   .when(!draws.empty())
                   .use(lighting)
                   .use(ripples),
               scene, draws, prepareBlended(scene, ripples, frame.pose.nodes()));
    for (const ParticleRows* rows : {&particles.smoke, &particles.drips, &particles.embers}) {
        if (rows->count == 0) continue;
        drawSprites(blendingPass(shaders::sprite_vert, shaders::sprite_in_place, shaders::sprite_into_layer)
                        .use(lighting.sunlight)
                        .use(lighting.shadow)
                        .use(lighting.indirect)
                        .read("depth", depth)
                        .constant("kGlows", rows == &particles.embers),
                    particles, *rows);
    }
    if (layer) compositeLayer(frame, *layer, targets.color, draws, particles.table.has_value());
}

}  // namespace farframe::render
