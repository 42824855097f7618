#include "render/passes/transparency/smoke/smoke.h"

#include <cmath>

#include "render/passes/simulation/particles/shaders.h"
#include "render/passes/transparency/blur_chain.h"
#include "render/passes/transparency/smoke/fog.h"
#include "render/passes/transparency/smoke/shaders.h"

namespace farframe::render {
namespace {

// The picture that stands for the air's surroundings is blurred to this many rows.
constexpr float kSurroundingRows = 12;

/// The air at reduced resolution.
struct CoarseAir {
    Image depth;
    std::optional<Image> fog, smoke;
};

std::optional<Buffer> lightParticles(Graph& graph, const Air& air, const Particles& particles) {
    if (particles.smoke.count + particles.drips.count == 0) return std::nullopt;
    const Buffer light = graph.table<vec3>(
        "particle_light", particles.table->rows,
        {"What each row of `particles` would scatter if it were white. For smoke it leaves out the sun and the first "
         "four spot lights, and for embers everything.",
         {radianceField()}});
    graph.pass("particle_light", shaders::particle_light)
        .about("Lights each puff of smoke and each drip once, by the probes and the local lights.")
        .use(air)
        .use(air.lighting)
        .read("Particles", particles.table)
        .write("ParticleLight", light)
        .push(uvec2(particles.smoke.first, particles.drips.first))
        .dispatch(light.rows);
    return light;
}

CoarseAir drawSmoke(const Frame& frame, const Air& air, const Particles& particles, const std::optional<Buffer>& light,
                    const Image& depthStencil) {
    Graph& graph = frame.graph;
    CoarseAir coarse{graph.image(
        "smoke_depth", {Format::r32f, air.coarseSize},
        {"Where the air ends, along the view axis; 0 where nothing is.", {realField("depth", 1, "scene units")}})};
    graph.pass("smoke", shaders::smoke_depth)
        .about("At reduced resolution, lights fog and soft sprites of smoke by the sun and spot cones, with shadows.")
        .use(air)
        .read("deviceDepth", depthStencil)
        .write("depth", coarse.depth)
        .dispatch();
    if (air.hasFog()) coarse.fog = lightFog(frame, air, coarse.depth);
    if (particles.smoke.count == 0) return coarse;

    coarse.smoke =
        graph.image("smoke", {Format::rgba16f, air.coarseSize},
                    {"Sums over the puffs of smoke: their radiance times their optical depth, and that depth.",
                     {radianceField(), realField("optical_depth")}});
    drawSprites(graph.pass("smoke", shaders::sprite_vert, shaders::smoke_sprite)
                    .use(air)
                    .use(air.lighting)
                    .read("coarseDepth", coarse.depth)
                    .clear("smoke", coarse.smoke, vec4(0), kAdd)
                    .clampDepth(),
                particles, particles.smoke, light);
    return coarse;
}

void applySmoke(Graph& graph, const Air& air, const CoarseAir& coarse, const OpaqueImages& opaque) {
    const uvec2 quarter = (opaque.hdr.size() + 3U) / 4U;
    const float blurMip = std::max(std::log2(static_cast<float>(quarter.y) / kSurroundingRows), 0.0F);
    const Image blurred =
        graph.image("smoke_surroundings", {Format::rgba16f, quarter, 1 + static_cast<uint>(std::ceil(blurMip))},
                    {"The picture before smoke, blurred more in each mip.", {radianceField()}});
    // The sun's disc is left out, since its light is scattered already.
    const float brightest = std::max(glm::length(air.lighting.sunlight.lights[0].irradiance), 100.0F);
    shrinkImage(graph, "smoke_apply", opaque.hdr, blurred.mip(0), brightest);
    blurDownChain(graph, "smoke_apply", blurred);

    const Image inScattered =
        graph.image("in_scattered", {Format::rgba16f, air.coarseSize},
                    {"The radiance that the air would have if it were opaque, and the optical depth of the smoke.",
                     {radianceField(), realField("optical_depth")}});
    graph.pass("smoke_apply", shaders::smoke_combine)
        .about("Adds a blurred copy of the picture as in-scattered light, and lays the air over the picture by depth.")
        .use(air)
        .read("coarseDepth", coarse.depth)
        .read("fog", coarse.fog)
        .read("smoke", coarse.smoke)
        .read("blurred", blurred, kTrilinear)
        .write("inScattered", inScattered)
        .constant("kHasFog", coarse.fog.has_value())
        .constant("kHasSmoke", coarse.smoke.has_value())
        .push(blurMip)
        .dispatch();
    graph.pass("smoke_apply", shaders::smoke_apply)
        .use(air)
        .read("deviceDepth", opaque.depthStencil)
        .read("coarseDepth", coarse.depth)
        .read("inScattered", inScattered)
        .modify("color", opaque.hdr, kPremultipliedOver)
        .dispatch();
}

/// Without `light`, they glow.
void drawSpecks(const Frame& frame, const Air& air, const Particles& particles, ParticleRows rows,
                const std::optional<Buffer>& light, const OpaqueImages& opaque) {
    if (rows.count == 0) return;
    drawSprites(frame.graph.pass("specks", shaders::sprite_vert, shaders::specks)
                    .about("Draws embers and drips at full resolution, as streaks.")
                    .use(frame.view)
                    .testDepth(opaque.depthStencil)
                    .modify("color", opaque.hdr, kPremultipliedOver)
                    .constant("kGlows", !light)
                    .push(air.fogDensity),
                particles, rows, light);
}

}  // namespace

void drawAir(const Frame& frame, const Particles& particles, const SceneLighting& lighting,
             const OpaqueImages& opaque) {
    const Air air(frame, lighting);
    const std::optional<Buffer> light = lightParticles(frame.graph, air, particles);
    if (air.hasFog() || particles.smoke.count > 0) {
        applySmoke(frame.graph, air, drawSmoke(frame, air, particles, light, opaque.depthStencil), opaque);
    }
    drawSpecks(frame, air, particles, particles.drips, light, opaque);
    drawSpecks(frame, air, particles, particles.embers, std::nullopt, opaque);
}

}  // namespace farframe::render
