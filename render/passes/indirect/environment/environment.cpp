#include "render/passes/indirect/environment/environment.h"

#include <cmath>
#include <numbers>

#include "render/passes/indirect/environment/params.h"
#include "render/passes/indirect/environment/shaders.h"
#include "render/passes/lights/light_units.h"
#include "render/scene/gpu/gpu_environment.h"

namespace farframe::render {
namespace {

constexpr uint kBrdfTableSize = 32;
constexpr uint kIrradianceSize = 16;
constexpr uint kSpecularMips = 6;
// The day sky is smooth, and is filtered again whenever the sun moves.
constexpr uint kSkyCubeSize = 32;
constexpr uint kImageCubeSize = 128;

/// What the cached cubes were made from.
struct FilteredSource {
    SkySource sky;
    vec3 toSun{0};

    bool operator==(const FilteredSource&) const = default;
};

ImageDesc cubeDesc(uint size, uint mips) {
    return {Format::rgba16f, uvec2(size), mips, 6, Shape::cube};
}

}  // namespace

BrdfTable brdfTable(const Frame& frame) {
    const Graph::Pure pure(frame.graph, Purity::everywhere);
    const auto [table, valid] = frame.graph.cached(
        "brdf_table", {Format::rgba16f, uvec2(kBrdfTableSize)},
        {"How much light the specular and sheen lobes reflect in all, by n.v (across) and roughness (down).",
         {fractionField("f0_f90_sheen", 3)}});
    frame.graph.pass("brdf_table", shaders::brdf_table)
        .about("Integrates the reflection lobes over all directions of light, once.")
        .when(!valid)
        .write("table", table)
        .dispatch();
    return {table};
}

SkySource skySource(const Frame& frame) {
    const mat3 turned = skyFromWorld(frame.settings);
    if (frame.environment) return {frame.environment, kImageSky, turned, frame.environment->scale()};
    return {nullptr, isInStudio(frame) ? kStudioSky : kDaySky, turned, lightUnits(frame).sky};
}

Sky::Sky(const Frame& frame, const Sunlight& sunlight, const SkySource& source)
    : kind(source.kind), intensity(environmentIntensity(frame.settings) * (source.scale / lightUnits(frame).frame)) {
    if (source.image) {
        image = frame.graph.import("environment", source.image->image(),
                                   {"The uploaded environment, scaled to fit half floats.", {radianceField()}});
    }
    constants =
        frame.graph.upload(SkyConstants{sunlight.toSun, intensity, sunlight.lights[0].irradiance, source.skyFromWorld});
}

Sky Sky::seenBy(const View& view) const {
    Sky seen = *this;
    if (!image) return seen;
    // An orthographic view shows one direction, which had better be a blurred one.
    const float radians = view.orthographic > 0 ? 0.5F : std::abs(view.rayFromPixel.y);
    const float mip = std::log2(radians / std::numbers::pi_v<float> * static_cast<float>(image->size().y));
    seen.image = image->mip(static_cast<uint>(glm::clamp(mip + 0.5F, 0.0F, static_cast<float>(image->desc.mips - 1))));
    return seen;
}

void Sky::bind(Pass& pass) const {
    gpu::Sampler aroundTheHorizon = image && image->part.mips == 1 ? kBilinear : kTrilinear;
    aroundTheHorizon.wrapU = VK_SAMPLER_ADDRESS_MODE_REPEAT;
    pass.read("skyImage", image, aroundTheHorizon).read("Sky", constants).constant("kSkyKind", kind);
}

void EnvironmentLight::bind(Pass& pass) const {
    pass.read("environmentIrradiance", irradiance, kBilinear)
        .read("environmentSpecular", specular, kTrilinear)
        .read("Environment", constants);
}

void prefilterSpecular(Graph& graph, std::string_view pass, const Image& radiance, const Image& specular, bool needed) {
    for (uint mip = 0; mip < specular.desc.mips; ++mip) {
        // Each mip has a quarter of the texels of the last, and can afford that many more samples.
        const PrefilterParams params{static_cast<float>(mip) / static_cast<float>(specular.desc.mips - 1),
                                     mip == 0 ? 1 : glm::min(8U << 2 * mip, 512U)};
        const Image level = specular.mip(mip);
        graph.pass(pass, shaders::prefilter_specular)
            .when(needed)
            .read("radiance", radiance, kTrilinear)
            .write("specular", level)
            .push(params)
            .dispatch(level.size().x, level.size().y, 6);
    }
}

EnvironmentLight environmentLight(const Frame& frame, const Sunlight& sunlight, const SkySource& source) {
    Graph& graph = frame.graph;
    const Sky sky(frame, sunlight, source);
    const Graph::Pure pure(graph, Purity::everywhere);
    const uint size = source.kind == kImageSky || source.kind == kStudioSky ? kImageCubeSize : kSkyCubeSize;
    const auto [radiance, valid] =
        graph.cached("environment_radiance", cubeDesc(size, gpu::mipCount(uvec2(size))),
                     {"The sky as a cube, before environment.intensity.", {radianceField()}});
    const Image specular =
        graph
            .cached("environment_specular", cubeDesc(size, kSpecularMips),
                    {"The sky as reflected at a roughness that rises with the mip.", {radianceField()}})
            .resource;
    const Image irradiance =
        graph
            .cached("environment_irradiance", cubeDesc(kIrradianceSize, 1),
                    {"The sky as a white matte surface facing each way shows it.", {radianceField()}})
            .resource;

    const FilteredSource filtered{source, source.kind == kDaySky ? sunlight.toSun : vec3(0)};
    const bool stale = std::exchange(graph.state<FilteredSource>("environment"), filtered) != filtered || !valid;
    graph.pass("environment", shaders::sky_cube)
        .about("Filters the sky for matte and glossy surfaces. It runs only when the sky changes.")
        .when(stale)
        .use(sky)
        .write("radiance", radiance.mip(0))
        .dispatch(size, size, 6);
    for (uint mip = 1; mip < radiance.desc.mips; ++mip) {
        graph.pass("environment").when(stale).blit(radiance.mip(mip - 1), radiance.mip(mip));
    }
    prefilterSpecular(graph, "environment", radiance, specular, stale);
    graph.pass("environment", shaders::convolve_irradiance)
        .when(stale)
        .read("radiance", radiance.mip(radiance.desc.mips - gpu::mipCount(irradiance.size())))
        .write("irradiance", irradiance)
        .dispatch(kIrradianceSize, kIrradianceSize, 6);
    return {irradiance, specular, sky.intensity, sky.constants};
}

}  // namespace farframe::render
