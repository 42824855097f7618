#include "render/passes/classic/gbuffer.h"

#include "render/passes/classic/shaders.h"
#include "render/passes/classic/stencil_classes.h"
#include "render/passes/classic/tuning.h"
#include "render/passes/geometry/decals/decal_boxes.h"
#include "render/passes/geometry/decals/shaders.h"
#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/indirect/global_light/global_light.h"

namespace farframe::render::classic {
namespace {

const Setting<float> kAoLevel{
    "classic.ao_level", 1, {0, 1}, "Times the vertex colour's alpha, the share of ambient light that a surface gets."};
const Setting<float> kFresnelLevel{
    "classic.fresnel_level", 1, {0, 4}, "Highlights are scaled by level x pow(1 - N.V, exponent), up to 1."};
const Setting<float> kFresnelExponent{
    "classic.fresnel_exponent", 0.5F, {0, 16}, "The higher it is, the more highlights keep to grazing angles."};
const Setting<float> kSpecularPower{
    "classic.specular_power", 40, {1, 1000}, "The Blinn-Phong exponent of all but hair, skin and leather."};
const Setting<float> kHairShift{
    "classic.hair_shift", 0.25F, {-1, 1}, "How far hair's normal leans along the strand, which moves its highlight."};
const Setting<float> kWaxGlow{"classic.wax_glow", 1, {0, 10}, "Scales the light that shines through wax."};

constexpr Blend kDecalOver = Blend{true, VK_BLEND_FACTOR_SRC_ALPHA, VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                   VK_BLEND_FACTOR_ZERO, VK_BLEND_FACTOR_ONE};

GBuffer declareGBuffer(const Frame& frame, const Prepass& prepass, const Buffer& tuning) {
    const Field normal{.name = "normal",
                       .components = 3,
                       .scale = 1 / kClassicNormalScale,
                       .bias = -1,
                       .look = Look::direction,
                       .alias = "normal",
                       .description = "World-space unit shading normal, after normal mapping; zero where nothing is."};
    const Field exponent{
        .name = "exponent", .unit = "stops", .scale = kClassicAmbientStops, .bias = kClassicDarkestStop};
    return {prepass,
            frame.image("gbuffer_normal", Format::rgba8,
                        {"World normal, which on hair leans along the strand, and hair's and wax's subsurface term.",
                         {normal, fractionField("subsurface")}}),
            frame.image("gbuffer_albedo", Format::rgba8Srgb,
                        {"Diffuse colour, and the vertex colour's alpha times `classic.ao_level`.",
                         {colorField("albedo"), fractionField("ao")}}),
            frame.image("gbuffer_specular", Format::rgba8Srgb,
                        {"Specular colour times the Fresnel term, and that term.",
                         {colorField("specular"), fractionField("fresnel")}}),
            frame.image("gbuffer_ambient", Format::rgba8Srgb,
                        {"Reflected ambient light plus emitted light, as color x 2 ^ exponent. `hdr@ambient` is that "
                         "product.",
                         {colorField("color"), exponent}}),
            tuning};
}

}  // namespace

void Ambience::bind(Pass& pass) const {
    pass.use(brdf)
        .use(probes)
        .read("Tuning", tuning)
        .read("probeSamples", probeSamples)
        .constant("kLobes", lobes)
        .constant("kBlockSize", block);
}

Ambience gatherAmbience(const Frame& frame, const Prepass& prepass, const BrdfTable& brdf, const Probes& probes) {
    const Settings& settings = frame.settings;
    const ClassicTuning tuning{settings[kAoLevel],       settings[kFresnelLevel], settings[kFresnelExponent],
                               settings[kSpecularPower], settings[kHairShift],    settings[kWaxGlow]};
    Ambience ambience{brdf, probes, frame.graph.upload(tuning), frame.scene.lobes & ~(kLobeClearcoat | kLobeSheen),
                      probeSampleBlock(frame, probes)};
    if (ambience.block == 1) return ambience;

    ambience.probeSamples = declareProbeSamples(frame, ambience.block);
    frame.graph.pass("sample_probes", shaders::classic_sample_probes)
        .about("Looks the probes up at a few pixels of the pre-pass's depth, for the materials to share.")
        .use(frame.view)
        .use(probes)
        .constant("kBlockSize", ambience.block)
        .read("depth", prepass.depth)
        .write("samples", *ambience.probeSamples)
        .dispatch();
    return ambience;
}

void GBuffer::bind(Pass& pass) const {
    pass.read("Tuning", tuning)
        .read("depth", prepass.depth)
        .read("gbufferNormal", normal)
        .read("gbufferAlbedo", albedo)
        .read("gbufferSpecular", specular)
        .read("gbufferAmbient", ambient);
}

GBuffer drawGBuffer(const Frame& frame, const SceneBuffers& scene, const Prepass& prepass, const Ambience& ambience) {
    const GBuffer gbuffer = declareGBuffer(frame, prepass, ambience.tuning);
    const auto singleOutHair = [layout = scene.layout](const Batch& batch, Recorder& recorder) {
        recorder.setConstant("kIsHair", surfaceOf(*layout, batch) == SurfaceKind::hair ? 1 : 0);
    };
    drawScene(frame.graph.pass("gbuffer", shaders::scene_vert, shaders::classic_gbuffer)
                  .about("Shades each pixel's material and ambient light once, into four 8-bit targets.")
                  .use(frame.view)
                  .use(ambience)
                  .use(prepass)
                  .clear("outNormal", gbuffer.normal, vec4(vec3(kClassicNormalScale), 0))
                  .clear("outAlbedo", gbuffer.albedo)
                  .clear("outSpecular", gbuffer.specular)
                  .clear("outAmbient", gbuffer.ambient),
              scene, prepass.draws, {.specialize = singleOutHair});
    return gbuffer;
}

void drawDecals(const Frame& frame, const GBuffer& gbuffer, const Ambience& ambience, const Image& hdr) {
    if (!hasDecals(frame)) return;
    std::vector<Decal> decals = decalsInView(frame);
    for (Decal& decal : decals) decal.stencil = isWet(*decal.material) ? kMarkWet : kPlainAndWet;
    drawDecalBoxes(frame.graph.pass("decals", shaders::decal_vert, shaders::classic_decal)
                       .about("Projects decals onto all but characters and candles. Wet ones leave their class.")
                       .when(!decals.empty())
                       .use(frame.view)
                       .use(ambience)
                       .read("depth", gbuffer.prepass.depth)
                       .modify("outNormal", gbuffer.normal, kDecalOver)
                       .modify("outAlbedo", gbuffer.albedo, kDecalOver)
                       .modify("outSpecular", gbuffer.specular, kDecalOver)
                       .modify("hdr", hdr, kDecalOver)
                       .modifyDepth(gbuffer.prepass.depthStencil),
                   decals);
}

}  // namespace farframe::render::classic
