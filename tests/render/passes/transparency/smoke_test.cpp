#include <cmath>
#include <numbers>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr uvec2 kMiddleOfAir{64, 48};
constexpr double kIsotropicPhase = 0.25 * std::numbers::inv_pi;

/// A wall at z = -4, which the camera sees from z = 4.
SceneBuilder airBeforeWall(float brightness) {
    SceneBuilder builder;
    builder.scene.nodes[builder.quad({0, 0, -4}, {0, 0, 1}, {8, 8}, unlit(vec3(brightness)))].castsShadows = false;
    return builder;
}

/// Dark, at 24 pixels a unit, and with the air at half that, unless `settings` says otherwise.
FrameRequest intoAir(const SceneBuilder& builder, SettingTexts settings) {
    settings.insert(
        {{"environment.intensity", "0"}, {"sun.intensity", "0"}, {"fog.anisotropy", "0"}, {"quality", "low"}});
    FrameRequest request = viewOf(builder.upload(), {0, 0, 4}, {0, 0, 0}, settings);
    request.camera.lens = Orthographic{4};
    return request;
}

/// One puff at time 0.5, which stays at the origin.
void addPuff(SceneBuilder& builder, vec3 albedo) {
    builder.add({.emitter = Emitter{EmitterKind::smoke, 1, 1, 0, 0, 1, albedo}});
}

TEST(Fog, LetsThroughWhatBeersLawSaysAlsoAtThinEdges) {
    SceneBuilder builder = airBeforeWall(1);
    for (int bar = -3; bar <= 3; ++bar) builder.box({0.21 * bar, 0, 2}, {0.01, 2, 0.01}, unlit(vec3(1)));
    FrameRequest request = intoAir(builder, {{"fog.density", "0.2"}, {"fog.color", "0,0,0"}});
    request.camera.lens = Perspective{60};
    const Shot shot = shoot(request, {"hdr", "depth"});
    const double focalLength = shot.frame.camera.intrinsics->fy;
    for (uint x = 0; x < 128; ++x) {
        const dvec3 ray((dvec2(x, 30) + 0.5 - dvec2(kMiddleOfAir)) / focalLength, 1);
        EXPECT_NEAR(shot["hdr"].at(x, 30), std::exp(-0.2 * shot["depth"].at(x, 30) * glm::length(ray)), 0.002) << x;
    }
}

TEST(Fog, LeavesAWhiteFurnaceWhite) {
    SceneBuilder builder = airBeforeWall(1);
    builder.sphere({0, 0, 2}, 1, unlit(vec3(1)));
    const Shot shot = shoot(intoAir(builder, {{"fog.density", "0.3"}}), {"hdr"});
    for (const float value : shot["hdr"].data) ASSERT_NEAR(value, 1, 0.005);
}

TEST(Fog, ScattersTheSunOnlyWhereItReaches) {
    SceneBuilder builder = airBeforeWall(0);
    builder.box({0, 3, 2}, {4, 0.1, 1});
    const Shot shot =
        shoot(intoAir(builder, {{"fog.density", "0.1"}, {"sun.intensity", "10"}, {"sun.direction", "0,1,0"}}), {"hdr"});
    // The roof shades the ray from 1 to 3 of its 8 units.
    const double lit = (1 - std::exp(-0.8)) - (std::exp(-0.1) - std::exp(-0.3));
    for (uint x = 0; x < 128; ++x) EXPECT_NEAR(shot["hdr"].at(x, 48) / (10 * kIsotropicPhase * lit), 1, 0.04) << x;
}

const Light kBeam{
    .type = LightType::spot, .intensity = 50, .range = 100, .innerConeAngle = 0.3F, .outerConeAngle = 0.4F};

/// Single scattering along the ray at `x`, 3 units below kBeam.
double beamRadiance(double x, double density) {
    constexpr int kSteps = 2000;
    double sum = 0;
    for (int i = 0; i < kSteps; ++i) {
        const double along = 8 * (i + 0.5) / kSteps;
        const double distance = glm::length(dvec3(x, 3, 4 - along));
        const double cone = glm::clamp((3 / distance - std::cos(0.4)) / (std::cos(0.3) - std::cos(0.4)), 0.0, 1.0);
        sum += kBeam.intensity * std::pow(cone / distance, 2) * std::exp(-density * along);
    }
    return sum * kIsotropicPhase * density * 8 / kSteps;
}

TEST(Fog, ScattersASpotLightOnlyInsideItsCone) {
    SceneBuilder builder = airBeforeWall(0);
    builder.light(kBeam, {0, 3 - 0.5 / 24, 0});
    const Values hdr = shoot(intoAir(builder, {{"fog.density", "0.1"}, {"quality", "high"}}), {"hdr"})["hdr"];
    for (uint x = 0; x < 128; ++x) {
        const double offset = (x + 0.5 - kMiddleOfAir.x) / 24;
        const bool outside = std::abs(offset) > 3 * std::tan(0.4) + 0.1;
        EXPECT_NEAR(hdr.at(x, 48), beamRadiance(offset, 0.1), outside ? 1e-6 : 0.02 * beamRadiance(0, 0.1)) << x;
    }
}

TEST(Fog, HasAShadowInASpotLightsBeam) {
    SceneBuilder builder = airBeforeWall(0);
    builder.scene.nodes[builder.light(kBeam, {0, 3, 0})].castsShadows = true;
    builder.box({1, 1.5, 0}, {1, 0.05, 1}, unlit(vec3(0)));
    const Values hdr = shoot(intoAir(builder, {{"fog.density", "0.1"}}), {"hdr"})["hdr"];
    EXPECT_NEAR(hdr.at(64 - 12, 48) / beamRadiance(-0.48, 0.1), 1, 0.05);
    EXPECT_LT(hdr.at(64 + 12, 48), 1e-5);
}

TEST(Smoke, FadesSoftlyIntoASurface) {
    const auto opticalDepthBefore = [](double wall) {
        SceneBuilder builder;
        builder.quad({0, 0, wall}, {0, 0, 1}, {8, 8}, unlit(vec3(1)));
        addPuff(builder, vec3(0));
        FrameRequest request = intoAir(builder, {});
        request.time = 0.5;
        const Shot shot = shoot(request, {"smoke", "hdr"});
        const float depth = shot["smoke"].at(kMiddleOfAir / 2U, 3);
        // A fifth of what the smoke takes goes on as blurred light.
        EXPECT_NEAR(shot["hdr"].at(kMiddleOfAir), 1 - 0.8 * (1 - std::exp(-depth)), 0.006);
        return depth;
    };
    const float whole = opticalDepthBefore(-2);
    ASSERT_GT(whole, 0.02);
    for (const double wall : {-0.5, 0.0, 0.5, 1.0}) {
        EXPECT_NEAR(opticalDepthBefore(wall) / whole, glm::smoothstep(-1.0, 1.0, -wall), 0.01) << wall;
    }
}

TEST(Smoke, IsLitWhereASpotLightsConeCrossesIt) {
    SceneBuilder builder = airBeforeWall(0);
    addPuff(builder, {1, 0.5, 0});
    builder.light(kBeam, {0, 1, 0});
    FrameRequest request = intoAir(builder, {});
    request.time = 0.5;
    const Values smoke = shoot(request, {"smoke"})["smoke"];
    const uvec2 inside = kMiddleOfAir / 2U;
    const uvec2 outside = inside + uvec2(7, 0);
    const double sidewaysPhase = kIsotropicPhase * (1 - 0.09) / std::pow(1 + 0.09, 1.5);
    const double expected = kBeam.intensity / std::pow(1 + 1.0 / 24, 2) * sidewaysPhase;
    EXPECT_NEAR(smoke.at(inside, 0) / smoke.at(inside, 3) / expected, 1, 0.03);
    EXPECT_NEAR(smoke.at(inside, 1) / smoke.at(inside, 0), 0.5, 0.01);
    EXPECT_GT(smoke.at(outside, 3), 0);
    EXPECT_EQ(smoke.at(outside, 0), 0);
}

TEST(Embers, GiveTheSameLightWhenSmallerThanAPixel) {
    const auto lightOverArea = [](float size) {
        SceneBuilder builder = airBeforeWall(0);
        builder.add({.emitter = Emitter{EmitterKind::embers, 1, 1, 0, 0, size, vec3(10)}});
        const Values hdr = shoot(intoAir(builder, {}), {"hdr"})["hdr"];
        double sum = 0;
        for (size_t i = 0; i < hdr.data.size(); i += hdr.channels) sum += hdr.data[i];
        return sum / (size * size);
    };
    EXPECT_NEAR(lightOverArea(0.005F) / lightOverArea(0.5F), 1, 0.15);
}

}  // namespace
}  // namespace farframe::render::test
