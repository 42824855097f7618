#include <numbers>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr double kSunIrradiance = 3;
const dvec3 kTowardSun = glm::normalize(dvec3(0.2, 1, -0.6));
const dvec3 kTowardViewer = glm::normalize(dvec3(0, 1, 1));

/// What a floor of `material` sends toward an orthographic camera, under the sun alone.
dvec3 sunlitRadiance(const Material& material) {
    SceneBuilder builder;
    builder.floor(2, material);
    FrameRequest request =
        viewOf(builder.upload(), kTowardViewer * 4.0, dvec3(0),
               {{"sun.direction", "0.2,1,-0.6"}, {"sun.intensity", "3"}, {"environment.intensity", "0"}}, {32, 32});
    request.camera.lens = Orthographic{1};
    return shoot(request, {"hdr"})["hdr"].rgb({16, 16});
}

/// D times V of the glTF specification's Appendix B.
double microfacetLobe(double roughness, dvec3 toLight = kTowardSun) {
    const double a2 = std::pow(roughness, 4), l = toLight.y, v = kTowardViewer.y;
    const double h = glm::normalize(toLight + kTowardViewer).y;
    const double distribution = a2 / (std::numbers::pi * std::pow(h * h * (a2 - 1) + 1, 2));
    return distribution * 0.5 / (l * std::sqrt(v * v * (1 - a2) + a2) + v * std::sqrt(l * l * (1 - a2) + a2));
}

/// The share of all light that the lobe reflects, by the midpoint rule.
double microfacetAlbedo(double roughness) {
    constexpr int kSteps = 200;
    double sum = 0;
    for (int ring = 0; ring < kSteps; ++ring) {
        const double up = (ring + 0.5) / kSteps, out = std::sqrt(1 - up * up);
        for (int step = 0; step < kSteps; ++step) {
            const double angle = 2 * std::numbers::pi * step / kSteps;
            sum += up * microfacetLobe(roughness, {out * std::cos(angle), up, out * std::sin(angle)});
        }
    }
    return sum * 2 * std::numbers::pi / (kSteps * kSteps);
}

/// The specification's BRDF, with the energy that its metals lose given back.
dvec3 gltfRadiance(dvec3 color, double metallic, double roughness, double f0 = 0.04) {
    const double grazing = std::pow(1 - glm::dot(kTowardViewer, glm::normalize(kTowardSun + kTowardViewer)), 5);
    const dvec3 lobe(microfacetLobe(roughness));
    const dvec3 dielectric = glm::mix(color / std::numbers::pi, lobe, glm::mix(f0, 1.0, grazing));
    const dvec3 metal =
        lobe * glm::mix(color, dvec3(1), grazing) * (1.0 + color * (1 / microfacetAlbedo(roughness) - 1));
    return glm::mix(dielectric, metal, metallic) * kSunIrradiance * kTowardSun.y;
}

/// The tolerance is that of R11G11B10 light images and 8-bit colours.
void expectRadiance(dvec3 actual, dvec3 expected) {
    for (int channel = 0; channel < 3; ++channel)
        EXPECT_NEAR(actual[channel], expected[channel], 0.03 * expected[channel]);
}

TEST(Sunlight, WhiteLambertGivesIrradianceOverPi) {
    expectRadiance(sunlitRadiance(lambert()), dvec3(kSunIrradiance * kTowardSun.y / std::numbers::pi));
}

TEST(Sunlight, MetallicRoughnessFollowsTheSpecification) {
    const dvec3 color(0.9, 0.5, 0.2);
    for (const auto& [metallic, roughness] : {std::pair(0.0F, 0.4F), {1.0F, 0.4F}, {0.5F, 0.7F}, {1.0F, 1.0F}})
        expectRadiance(sunlitRadiance(pbr(color, metallic, roughness)), gltfRadiance(color, metallic, roughness));
}

TEST(Sunlight, TheIndexOfRefractionSetsTheReflectance) {
    Material diamond = pbr(vec3(0.1), 0, 0.4);
    diamond.ior = 2.4;
    expectRadiance(sunlitRadiance(diamond), gltfRadiance(dvec3(0.1), 0, 0.4, std::pow(1.4 / 3.4, 2)));
}

TEST(Sunlight, AClearCoatLiesOverTheBase) {
    Material coated = pbr({0.6, 0.1, 0.1}, 0, 0.9);
    coated.clearcoat = 1;
    coated.clearcoatRoughness = 0.35;
    const double reflectance = glm::mix(0.04, 1.0, std::pow(1 - kTowardViewer.y, 5));
    const dvec3 coat(microfacetLobe(0.35) * kSunIrradiance * kTowardSun.y);
    expectRadiance(sunlitRadiance(coated), glm::mix(gltfRadiance({0.6, 0.1, 0.1}, 0, 0.9), coat, reflectance));
}

TEST(Sunlight, UnlitAndEmissiveSurfacesGiveTheirOwnColour) {
    expectRadiance(sunlitRadiance(unlit({0.7, 0.3, 0.1})), {0.7, 0.3, 0.1});
    Material lamp = lambert(vec3(0));
    lamp.emissive = {40, 8, 2};
    expectRadiance(sunlitRadiance(lamp), {40, 8, 2});
}

TEST(Environment, LiesAsTheContractSays) {
    // Red is u and green is v.
    Environment map{"coordinates", {128, 64}};
    for (uint y = 0; y < 64; ++y) {
        for (uint x = 0; x < 128; ++x) map.radiance.emplace_back((x + 0.5) / 128, (y + 0.5) / 64, 0);
    }
    const std::shared_ptr<const GpuEnvironment> environment = render::upload(device(), map);
    for (const dvec3 direction : {dvec3(1, 0, 0), dvec3(0, 0.5, 1), dvec3(-1, -0.7, -1)}) {
        FrameRequest request = viewOf(SceneBuilder().upload(), dvec3(0), direction, {{"sun.intensity", "0"}}, {33, 33});
        request.environment = environment;
        const vec3 seen = shoot(request, {"hdr"})["hdr"].rgb({16, 16});
        EXPECT_NEAR(seen.r, 0.5 + std::atan2(direction.z, direction.x) / (2 * std::numbers::pi), 0.012);
        EXPECT_NEAR(seen.g, std::acos(glm::normalize(direction).y) / std::numbers::pi, 0.012);
    }
}

}  // namespace
}  // namespace farframe::render::test
