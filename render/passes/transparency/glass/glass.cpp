#include "render/passes/transparency/glass/glass.h"

#include <algorithm>
#include <cmath>

#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/transparency/blur_chain.h"
#include "render/passes/transparency/glass/params.h"
#include "render/passes/transparency/glass/shaders.h"
#include "render/passes/transparency/screen_rect.h"
#include "render/passes/transparency/sorted_draws.h"

namespace farframe::render {
namespace {

const Setting<std::optional<int>> kGlassLayers{
    "glass.layers",
    kAuto,
    {0, 8},
    "How many refracting objects can be seen through one another; each takes a copy of the picture. At 0, glass tints "
    "but does not bend or blur. Auto goes by the quality."};

// The blur's width at a roughness of 1, over the picture's height.
constexpr float kWidestGlassBlur = 0.35F;
// In pixels. Less than this is not worth a chain of mips.
constexpr float kNarrowestGlassBlur = 2;

// The picture is multiplied by the shader's second colour, so that glass tints what is drawn before it.
constexpr Blend kAddOverTinted{.enabled = true,
                               .destination = VK_BLEND_FACTOR_SRC1_COLOR,
                               .sourceAlpha = VK_BLEND_FACTOR_ZERO,
                               .destinationAlpha = VK_BLEND_FACTOR_ONE};

/// What each material does to the picture behind it, in one view.
struct GlassOptics {
    const Pose* pose = nullptr;
    uvec2 size{0};
    bool refracts = true;

    const Material& materialOf(const Batch& batch) const { return pose->material(batch.material); }

    /// Microfacets bend nothing where the index of refraction is 1.
    float blur(const Batch& batch) const {
        return kWidestGlassBlur * static_cast<float>(size.y) * glm::clamp(2 * materialOf(batch).ior - 2, 0.0F, 1.0F);
    }

    /// How many of the background's mips it reads.
    uint mips(const Batch& batch) const {
        if (!refracts || (batch.features & kFeatureTransmission) == 0) return 0;
        const Material& material = materialOf(batch);
        const float width = blur(batch) * material.roughness * material.roughness;
        if (width > kNarrowestGlassBlur)
            return std::min(1 + static_cast<uint>(std::ceil(std::log2(width))), gpu::mipCount(size));
        return material.thickness > 0 || material.surface == SurfaceKind::water ? 1 : 0;
    }

    uint bits(const Batch& batch) const {
        const Material& material = materialOf(batch);
        const bool water = material.surface == SurfaceKind::water;
        const bool bends = mips(batch) > 0 && (water || material.thickness > 0);
        return (mips(batch) > 1 ? kOpticsBlurs : 0) | (water ? kOpticsWater : 0) | (bends ? kOpticsBends : 0) |
               (bends && material.dispersion > 0 ? kOpticsDisperses : 0);
    }
};

/// Draws that see the same copy of the picture.
struct GlassLayer {
    std::vector<SortedDraw> draws;
    uint mips = 0;
};

/// The farthest layer comes first, and holds what lies behind all that refracts. From the camera on, a layer ends
/// where something shows through it, so the nearest objects get the copies.
std::vector<GlassLayer> splitIntoLayers(std::vector<SortedDraw> draws, const View& view, const GlassOptics& optics,
                                        size_t copies) {
    const auto refracts = [&](const SortedDraw& draw) { return optics.mips(*draw.batch) > 0; };
    const auto firstRefracting = std::ranges::find_if(draws, refracts);
    std::vector<GlassLayer> layers;
    std::optional<Rect> refracted;
    for (auto draw = draws.rbegin(); draw.base() != firstRefracting; ++draw) {
        const Rect rect = screenRect(view, draw->bounds, view.extent());
        if (layers.empty() || (layers.size() < copies && refracted && overlap(*refracted, rect))) {
            layers.emplace_back();
            refracted.reset();
        }
        layers.back().draws.push_back(*draw);
        layers.back().mips = std::max(layers.back().mips, optics.mips(*draw->batch));
        if (refracts(*draw)) refracted = around(refracted.value_or(rect), rect);
    }
    for (GlassLayer& layer : layers) std::ranges::reverse(layer.draws);
    layers.push_back({{draws.begin(), firstRefracting}});
    std::ranges::reverse(layers);
    return layers;
}

std::optional<Image> declareBackground(const Frame& frame, const GlassOptics& optics, const Image& hdr) {
    uint mips = 0;
    for (const Batch* batch : transparentBatches(frame.scene)) mips = std::max(mips, optics.mips(*batch));
    if (mips == 0) return std::nullopt;
    return frame.graph.image("glass_background", {hdr.desc.format, hdr.size(), mips},
                             {"The picture behind refracting surfaces, blurred more in each mip.", {radianceField()}});
}

void copyBackground(Graph& graph, const Image& hdr, const Image& background) {
    graph.pass("glass").copy(hdr, background.mip(0));
    blurDownChain(graph, "glass", background);
}

PrepareDraw prepareGlass(const SceneBuffers& scene, const Ripples& ripples, const GlassOptics& optics) {
    return [scene, ripples, optics](Recorder& recorder, const SortedDraw& draw, RasterState& state) {
        const Batch& batch = *draw.batch;
        const Material& material = optics.materialOf(batch);
        const bool blends = material.alphaMode == AlphaMode::blend;
        // It replaces what is behind it, so its own far side must not be drawn over it.
        state.depthWrite = !blends && optics.mips(batch) > 0;
        recorder.setConstant("kLobes", scene.layout->scene->materials().traits(batch.material).lobes);
        recorder.setConstant("kOptics", optics.bits(batch));
        recorder.push(GlassDraw{.scale = scene.instance(draw.instance).scale,
                                .blur = optics.blur(batch),
                                .lowestAlpha = blends ? 0 : material.alphaCutoff,
                                .opaqueAlpha = (batch.flags & kInstanceOpaque) != 0 ? kOpaqueAlpha : INFINITY,
                                .blends = blends,
                                .pond = ripples.placeOf(draw.instance)});
    };
}

}  // namespace

void drawGlass(const Frame& frame, const SceneBuffers& scene, const Ripples& ripples, const SceneLighting& lighting,
               const OpaqueImages& opaque) {
    if (transparentBatches(frame.scene).empty()) return;
    Graph& graph = frame.graph;
    const size_t copies = frame.settings[kGlassLayers].value_or(frame.byQuality(1, 2, 4));
    const GlassOptics optics{&frame.pose.nodes(), frame.view.extent(), copies > 0};
    const std::optional<Image> background = declareBackground(frame, optics, opaque.hdr);

    const auto drawLayer = [&](const GlassLayer& layer) {
        Pass pass = graph.pass("glass", shaders::scene_vert, shaders::glass);
        pass.about("Lights transparent meshes and water from back to front, refracting a copy of the picture.")
            .when(!layer.draws.empty())
            .use(frame.view)
            .use(lighting)
            .use(ripples)
            .read("background", layer.mips > 0 ? background : std::nullopt, kTrilinear)
            .read("opaqueDepth", opaque.depth)
            .modify("color", opaque.hdr, kAddOverTinted)
            .modifyDepth(opaque.depthStencil);
        drawSorted(pass, scene, layer.draws, prepareGlass(scene, ripples, optics));
    };

    const std::vector<GlassLayer> layers = splitIntoLayers(sortTransparent(frame, scene), frame.view, optics, copies);
    drawLayer(layers.front());
    // The first copy is whole, so that no mip is left unwritten. It is dropped if nothing reads it.
    if (background) copyBackground(graph, opaque.hdr, *background);
    for (size_t i = 1; i < layers.size(); ++i) {
        if (i > 1) copyBackground(graph, opaque.hdr, background->mip(0, layers[i].mips));
        drawLayer(layers[i]);
    }
}

}  // namespace farframe::render
