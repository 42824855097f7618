#include "render/passes/geometry/gbuffer/gbuffer.h"

#include "render/passes/geometry/depth/depth.h"
#include "render/passes/geometry/depth/stencil.h"
#include "render/passes/geometry/gbuffer/identify.h"
#include "render/passes/geometry/gbuffer/shaders.h"
#include "render/passes/geometry/instances/shaders.h"

namespace farframe::render {
namespace {

constexpr uint kRareLobes = kLobeAnisotropy | kLobeIridescence | kLobeDiffuseTransmission;

Field exposedAs(Field field, std::string alias, std::string description) {
    field.alias = std::move(alias);
    field.description = std::move(description);
    return field;
}

/// The top code is left out of the range: that makes the axes exact, and leaves a code for "no surface".
Field octahedralField(std::string name, float topCode) {
    return {.name = std::move(name),
            .components = 3,
            .encoding = Encoding::octahedral,
            .scale = topCode / (topCode - 1),
            .look = Look::direction};
}

GBuffer declareTargets(const Frame& frame, const Image& depthStencil) {
    const Field flags{.name = "flags",
                      .encoding = Encoding::integer,
                      .scale = 3,
                      .look = Look::identifier,
                      .legend = {{0, "nothing"}, {1, "static"}, {2, "moving"}, {3, "unlit"}}};
    const Field velocity{.name = "velocity", .components = 2, .unit = "pixels", .look = Look::vector};
    GBuffer gbuffer{
        .depthStencil = depthStencil,
        .emissive = frame.image("gbuffer_emissive", Format::r11g11b10f,
                                {"Light that the surface gives off.", {radianceField()}}),
        .albedo = frame.image(
            "gbuffer_albedo", Format::rgba8Srgb,
            {"Base colour and metalness.",
             {exposedAs(colorField("base_color"), "base_color", "glTF base colour: factor x texture x vertex colour."),
              fractionField("metallic")}}),
        .normal =
            frame.image("gbuffer_normal", Format::rgb10a2,
                        {"Shading normal, perceptual roughness, and the kind of surface.",
                         {exposedAs(octahedralField("normal", 1023), "normal",
                                    "World-space unit shading normal, after normal mapping; zero where nothing is."),
                          fractionField("roughness"), flags}}),
        .misc = frame.image(
            "gbuffer_misc", Format::rgba16f,
            {"The material's own occlusion, velocity, and the share of light that scatters under the surface.",
             {fractionField("baked_ao"),
              exposedAs(velocity, "motion", "From where the surface is to where it was a frame ago, without jitter."),
              fractionField("subsurface")}}),
        .instance = declareInstanceIds(frame),
        .lobes = frame.scene.lobes};
    if ((gbuffer.lobes & kLobeSpecular) != 0) {
        gbuffer.specular = frame.image("gbuffer_specular", Format::rgba8Srgb,
                                       {"A dielectric's reflectance head-on, and the strength of its reflection.",
                                        {colorField("f0"), fractionField("weight")}});
    }
    if ((gbuffer.lobes & kLobeClearcoat) != 0) {
        gbuffer.clearcoat =
            frame.image("gbuffer_clearcoat", Format::rgba16f,
                        {"The clear layer on top.",
                         {fractionField("weight"), fractionField("roughness"), octahedralField("normal", 1023)}});
    }
    if ((gbuffer.lobes & kLobeSheen) != 0) {
        gbuffer.sheen = frame.image("gbuffer_sheen", Format::rgba8Srgb,
                                    {"The sheen of cloth.", {colorField("color"), fractionField("roughness")}});
    }
    if ((gbuffer.lobes & kLobeAnisotropy) != 0) {
        gbuffer.anisotropy =
            frame.image("gbuffer_anisotropy", Format::rgba16f,
                        {"How much rougher the surface is in one direction, and that direction in the world.",
                         {fractionField("strength"), octahedralField("direction", 1023)}});
    }
    if ((gbuffer.lobes & kLobeIridescence) != 0) {
        gbuffer.iridescence =
            frame.image("gbuffer_iridescence", Format::rgba16f,
                        {"The thin film on the surface.",
                         {fractionField("weight"), realField("thickness", 1, "nanometres"), realField("ior")}});
    }
    if ((gbuffer.lobes & kLobeDiffuseTransmission) != 0) {
        gbuffer.diffuseTransmission = frame.image("gbuffer_diffuse_transmission", Format::rgba8Srgb,
                                                  {"The colour of diffuse light that passes through, and its share.",
                                                   {colorField("color"), fractionField("weight")}});
    }
    return gbuffer;
}

std::optional<Image> imageIf(bool wanted, const Image& image) {
    return wanted ? std::optional(image) : std::nullopt;
}

/// Which targets a draw writes, of those that a frame may do without.
struct SpareTargets {
    bool emissive, misc, instance;
};

/// `surfaces` stands for all the other targets.
Pass gbufferPass(const Frame& frame, const GBuffer& gbuffer, bool surfaces, const SpareTargets& spare) {
    Pass pass = frame.graph.pass("gbuffer", shaders::scene_vert, shaders::gbuffer);
    pass.about("Draws the opaque scene's materials, with one indirect multi-draw for each batch.")
        .use(frame.view)
        .constant("kLobes", surfaces ? gbuffer.lobes & ~kRareLobes : 0)
        .constant("kNeedsMotion", spare.misc)
        .clear("outAlbedo", imageIf(surfaces, gbuffer.albedo))
        .clear("outNormal", imageIf(surfaces, gbuffer.normal), {1, 1, 0, 0})
        .clear("outEmissive", imageIf(spare.emissive, gbuffer.emissive))
        .clear("outMisc", imageIf(spare.misc, gbuffer.misc), {1, 0, 0, 0})
        .clear("outInstance", imageIf(spare.instance, gbuffer.instance))
        .clear("outSpecular", surfaces ? gbuffer.specular : std::nullopt)
        .clear("outClearcoat", surfaces ? gbuffer.clearcoat : std::nullopt)
        .clear("outSheen", surfaces ? gbuffer.sheen : std::nullopt)
        .state(kAfterPrepass);
    return pass;
}

/// It runs only for a tap. No material has a say in these targets, and with a depth buffer of its own, the same
/// surface wins each pixel again.
void drawLeftOut(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, const GBuffer& gbuffer,
                 const SpareTargets& drawn) {
    if (drawn.emissive && drawn.misc && drawn.instance) return;
    drawScene(gbufferPass(frame, gbuffer, /*surfaces=*/false, {!drawn.emissive, !drawn.misc, !drawn.instance})
                  .clearDepth(frame.image({}, gbuffer.depthStencil.desc.format, {})),
              scene, draws, {.coverageOnly = true});
}

/// A draw has no more than eight targets. What has one of these lobes is drawn again, where it won the pixel.
void drawRareLobes(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, const GBuffer& gbuffer) {
    Pass pass = frame.graph.pass("gbuffer", shaders::scene_vert, shaders::gbuffer_rare_lobes);
    pass.use(frame.view)
        .constant("kLobes", gbuffer.lobes & kRareLobes)
        .read("instanceIds", gbuffer.instance)
        .read("Instances", scene.instances)
        .clear("outAnisotropy", gbuffer.anisotropy)
        .clear("outIridescence", gbuffer.iridescence)
        .clear("outDiffuseTransmission", gbuffer.diffuseTransmission)
        .testDepth(gbuffer.depthStencil)
        .state({.depthTest = DepthTest::equal});
    const auto hasRareLobe = [&materials = frame.scene.scene->materials()](const Batch& batch, RasterState&) {
        return (materials.traits(batch.material).lobes & kRareLobes) != 0;
    };
    drawScene(pass, scene, draws, {.features = ~kFeatureLightmap, .adjust = hasRareLobe});
}

}  // namespace

void GBuffer::bind(Pass& pass) const {
    pass.constant("kLobes", lobes)
        .constant("kReadsEmissive", readsEmissive)
        .constant("kReadsMisc", readsMisc)
        .read("gbufferEmissive", imageIf(readsEmissive, emissive))
        .read("gbufferAlbedo", albedo)
        .read("gbufferNormal", normal)
        .read("gbufferMisc", imageIf(readsMisc, misc))
        .read("gbufferSpecular", specular)
        .read("gbufferClearcoat", clearcoat)
        .read("gbufferSheen", sheen)
        .read("gbufferAnisotropy", anisotropy)
        .read("gbufferIridescence", iridescence)
        .read("gbufferDiffuseTransmission", diffuseTransmission);
}

GBuffer drawGBuffer(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, const Image& depthStencil) {
    const SceneLayout& layout = frame.scene;
    const bool isHigh = frame.quality == Quality::high, hasRareLobes = (layout.lobes & kRareLobes) != 0;
    GBuffer gbuffer = declareTargets(frame, depthStencil);
    gbuffer.readsEmissive = isHigh || layout.glows || !layout.decalNodes.empty();
    gbuffer.readsMisc = isHigh || layout.hasBakedAo || layout.scatters || layout.hasMotion();

    // A dump is likely to want them all.
    const SpareTargets drawn{gbuffer.readsEmissive || frame.exact, gbuffer.readsMisc || frame.exact,
                             isHigh || hasRareLobes || frame.exact};
    drawScene(gbufferPass(frame, gbuffer, /*surfaces=*/true, drawn).modifyDepth(depthStencil), scene, draws,
              {.features = ~kFeatureLightmap, .adjust = writeReceiverType});
    drawLeftOut(frame, scene, draws, gbuffer, drawn);
    if (hasRareLobes) drawRareLobes(frame, scene, draws, gbuffer);
    return gbuffer;
}

}  // namespace farframe::render
