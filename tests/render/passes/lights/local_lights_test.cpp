#include <algorithm>
#include <random>

#include "render/passes/lights/scene_lights.h"
#include "tests/render/passes/lamp_scenes.h"

namespace farframe::render::test {
namespace {

std::vector<Lamp> scatteredLamps(size_t count, double halfSize) {
    std::mt19937 engine(7);
    const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(engine); };
    std::vector<Lamp> lamps(count);
    for (size_t i = 0; i < count; ++i) {
        lamps[i] = {{.type = i % 2 == 0 ? LightType::point : LightType::spot,
                     .range = between(1.5, 4),
                     .outerConeAngle = static_cast<float>(between(0.3, 1.5))},
                    {between(-halfSize, halfSize), between(0.5, 1.5), between(-halfSize, halfSize)},
                    {between(-2, 2), -1, between(-2, 2)}};
    }
    return lamps;
}

TEST(LocalLights, APointLightFollowsTheInverseSquareWithinItsRange) {
    const std::vector<Lamp> lamps{{{.intensity = 5, .range = 3}, {0.3, 1, -0.2}}};
    expectAnalyticFloor(lampLitView(floorUnder(lamps, 4), {0, 6, 5}, dvec3(0)), lamps);
}

TEST(LocalLights, ASpotLightFadesBetweenItsCones) {
    for (const float outer : {0.6F, 1.4F}) {
        const std::vector<Lamp> lamps{
            {{.type = LightType::spot, .intensity = 20, .range = 9, .innerConeAngle = 0.3F, .outerConeAngle = outer},
             {-1, 2, 0},
             {0.5, -1, 0.2}}};
        expectAnalyticFloor(lampLitView(floorUnder(lamps, 4), {0, 6, 5}, dvec3(0)), lamps);
    }
}

TEST(LocalLights, ALightWithoutARangeReachesEverythingAtAnyScale) {
    for (const double scale : {0.001, 1000.0}) {
        for (const double height : {1.0, 100.0}) {
            const std::vector<Lamp> lamps{
                {{.intensity = static_cast<float>(5 * std::pow(scale * height, 2))}, dvec3(3, height, 3) * scale}};
            expectAnalyticFloor(lampLitView(floorUnder(lamps, 4 * scale), dvec3(0, 6, 5) * scale, dvec3(0)), lamps);
        }
    }
}

TEST(LocalLights, AThousandLightsAddUp) {
    const std::vector<Lamp> lamps = scatteredLamps(1000, 20);
    expectAnalyticFloor(lampLitView(floorUnder(lamps, 20), {0, 25, 45}, dvec3(0)), lamps);
}

TEST(LocalLights, CellsGiveTheSameBytesAsALoopOverAllLights) {
    SceneBuilder builder = floorUnder(scatteredLamps(150, 12), 12);
    for (int i = -3; i <= 3; ++i) builder.box({2.5 * i, 1, -1.5 * i}, {0.4, 1, 0.4}, pbr(vec3(0.8F), 0, 0.4F));
    for (const Lens& lens : {Lens(Perspective{100}), Lens(Orthographic{12})}) {
        const auto render = [&](const char* culling) {
            FrameRequest request =
                lampLitView(builder, {1, 2, 6}, {0, 0, -2}, {{"lights.culling", culling}, {"lights.shadows", "0"}});
            request.camera.lens = lens;
            request.size = {125, 67};
            return shoot(request, {"local_diffuse", "local_specular", "light_count"});
        };
        const Shot cells = render("true");
        const Shot all = render("false");
        EXPECT_EQ(cells["local_diffuse"], all["local_diffuse"]);
        EXPECT_EQ(cells["local_specular"], all["local_specular"]);
        EXPECT_EQ(std::ranges::max(all["light_count"].data), 150);
        EXPECT_GT(std::ranges::max(cells["light_count"].data), 3);
        EXPECT_LT(std::ranges::max(cells["light_count"].data), 30);
        EXPECT_LT(cells.frame.statistics.at("light_list.visible"), 150);
    }
}

TEST(LocalLights, OverflowIsReportedAndLosesTheFaintest) {
    std::vector<Lamp> lamps(1100, {{.intensity = 1e-6F, .range = 0.1F}, {0, 0.5, 0}});
    lamps.back() = {{.intensity = 5, .range = 3}, {0, 1, 0}};
    const FrameRequest request = lampLitView(floorUnder(lamps, 4), {0, 6, 5}, dvec3(0));
    const FrameResult frame = shoot(request, {"hdr"}).frame;
    EXPECT_EQ(frame.statistics.at("light_list.visible"), 1024);
    EXPECT_EQ(frame.statistics.at("light_list.dropped"), 76);
    EXPECT_TRUE(std::ranges::any_of(
        frame.warnings, [](const std::string& warning) { return warning.starts_with("More than 1024 lights"); }));
    expectAnalyticFloor(request, {lamps.back()});
}

TEST(LocalLights, FlickerStaysWithinItsAmountAndKeepsTheMean) {
    constexpr int kSamples = 20000;
    double sum = 0;
    float largest = 0;
    for (int i = 0; i < kSamples; ++i) {
        const float factor = flickerFactor(0.5F, 3, i * 0.01);
        ASSERT_NEAR(factor, 1, 0.5);
        ASSERT_NEAR(factor, flickerFactor(0.5F, 3, i * 0.01 + 0.001), 0.01);
        sum += factor;
        largest = std::max(largest, factor);
    }
    EXPECT_NEAR(sum / kSamples, 1, 0.02);
    EXPECT_GT(largest, 1.3);
}

TEST(LocalLights, ASceneWithoutThemHasNoneOfTheirPasses) {
    const Shot shot = shoot(lampLitView(floorUnder({}, 4), {0, 6, 5}, dvec3(0)), {"hdr"});
    for (const char* pass : {"light_list", "shadow_maps", "subsurface"}) EXPECT_FALSE(shot.hasPass(pass)) << pass;
}

}  // namespace
}  // namespace farframe::render::test
