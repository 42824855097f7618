#include "tests/render/passes/camera/post_stage.h"

namespace farframe::render::test {
namespace {

/// A quantile can lie anywhere in its bin of the histogram.
constexpr double kStopsTolerance = 0.25;

double stopsOf(const FrameResult& frame) {
    return frame.statistics.at("white_point.exposure");
}

double meteredStops(const CardStage& stage, const char* metering = "center") {
    return stopsOf(shoot(stage.view({{"exposure", "auto"}, {"exposure.metering", metering}}), {}).frame);
}

/// The camera sees a radiance of 1 from the origin, and of 40 from (250, 0).
FrameRequest besideABrightCard() {
    CardStage stage(vec3(1));
    stage.card({250, 0, 0}, {100, 100}, vec3(40));
    return stage.view({{"exposure", "auto"}});
}

TEST(WhitePoint, TheHistogramIsThatOfThePreviousFrame) {
    CardStage stage(vec3(0.01F));
    for (int i = 0; i < 9; ++i)
        stage.card({12 * i - 50, 4 * i - 16, i}, {8, 20}, vec3(0.03, 0.02, 0.05) * std::exp2f(i));
    FrameRequest request = stage.view({{"exposure", "auto"}});
    request.size = {128, 128};  // each cell is then the mean of 2x2 pixels
    Renderer renderer(device());
    const Values hdr = shoot(renderer, request, {"hdr"})["hdr"];
    panTo(request, {30, 0});
    const Shot next = shoot(renderer, request, {"histogram", "metering_table"});

    std::vector<float> expected(128);
    forEachPixel(uvec2(64), [&](uvec2 cell) {
        vec3 mean(0);
        forEachPixel(uvec2(2), [&](uvec2 corner) { mean += hdr.rgb(2U * cell + corner) / 4.0F; });
        const float stops = std::log2(glm::dot(mean, vec3(0.2126, 0.7152, 0.0722)));
        expected.at(static_cast<size_t>(4 * (stops + 16))) += std::round(255 * next["metering_table"].at(cell));
    });
    EXPECT_EQ(next["histogram"].data, expected);
    EXPECT_GT(next["metering_table"].at(32, 32), 10 * next["metering_table"].at(0, 0));
}

TEST(WhitePoint, TheFirstFrameOfAnEvenPictureHasItsAnalyticExposure) {
    EXPECT_EQ(meteredStops(CardStage(vec3(0))), 0);
    EXPECT_EQ(meteredStops(CardStage(vec3(0.25F))), 0);
    EXPECT_EQ(meteredStops(CardStage(vec3(1))), 0);
    // In daylight's own units, the white point comes down to 1.25.
    EXPECT_NEAR(meteredStops(CardStage(vec3(5120))), std::log2(1.25 / 5120), kStopsTolerance);
    // What is dim goes 70% of the way to 18% grey, and night stays dark.
    EXPECT_NEAR(meteredStops(CardStage(vec3(0.02F))), 0.7 * std::log2(0.18 / 0.02), kStopsTolerance);
    EXPECT_EQ(meteredStops(CardStage(vec3(2e-4F))), 4);
}

TEST(WhitePoint, AWhiteObjectOnADarkGroundIsNotBleached) {
    for (const float ground : {0.0F, 0.02F}) {
        CardStage stage{vec3(ground)};
        stage.card({0, 0, 0}, {15, 15}, vec3(1));
        EXPECT_NEAR(meteredStops(stage), 0, 0.75) << ground;
    }
}

TEST(WhitePoint, SpotMeteringSeesOnlyTheCenter) {
    CardStage stage(vec3(0.25F));
    stage.card({0, 0, 0}, {20, 16}, vec3(40));
    EXPECT_NEAR(meteredStops(stage, "spot"), std::log2(1.25 / 40), kStopsTolerance);
    EXPECT_GT(meteredStops(stage, "average"), -1.5);
}

TEST(WhitePoint, AdaptsByTimeAndNotByFrames) {
    for (const int frames : {2, 8}) {
        FrameRequest request = besideABrightCard();
        request.frameSeconds = 0.4F / static_cast<float>(frames);
        Renderer renderer(device());
        renderer.render(request);
        panTo(request, {250, 0});
        EXPECT_EQ(stopsOf(renderer.render(request)()), 0);
        for (int frame = 1; frame < frames; ++frame) renderer.render(request);
        const double adapted = stopsOf(renderer.render(request)());

        request.cut = true;
        const double target = stopsOf(renderer.render(request)());
        EXPECT_NEAR(target, -5, kStopsTolerance);
        EXPECT_NEAR(adapted, target * (1 - std::exp(-1.0)), 1e-3);
    }
}

TEST(WhitePoint, ALiveViewConvergesOnlyOnceItHasAdapted) {
    FrameRequest request = besideABrightCard();
    request.exact = false;
    request.frameSeconds = 0.2F;
    Renderer renderer(device());
    renderer.render(request);
    panTo(request, {250, 0});
    FrameResult frame;
    for (int frames = 0; frames < 500 && !frame.converged; ++frames) frame = renderer.render(request)();
    ASSERT_TRUE(frame.converged);
    EXPECT_NEAR(stopsOf(frame), -5, kStopsTolerance);
    EXPECT_NEAR(stopsOf(frame), stopsOf(shoot(request, {}).frame), 1e-5) << "it stopped short of its target";
    EXPECT_EQ(stopsOf(renderer.render(request)()), stopsOf(frame));
}

TEST(WhitePoint, ALiveViewRestsOnItsTargetThoughItsProbesCameLate) {
    FrameRequest request{.scene = builtinScene("hall"), .size = {64, 48}, .frameSeconds = 0.25F, .exact = true};
    request.settings.set("antialiasing", "none");
    shoot(request, {});  // waits for the probes

    request.exact = false;
    Renderer renderer(device());
    FrameResult frame = renderer.render(request)();
    const double withoutProbes = stopsOf(frame);
    for (int frames = 0; frames < 100 && !frame.converged; ++frames) frame = renderer.render(request)();
    ASSERT_TRUE(frame.converged);
    const float target = shoot(renderer, request, {"exposure"})["exposure"].at(2, 0);
    ASSERT_GT(std::abs(withoutProbes - target), 0.05) << "the probes have to matter";
    EXPECT_NEAR(stopsOf(frame), target, 1e-5);
}

TEST(WhitePoint, ManualExposureAndCompensationScaleThePictureAndNotTheRadiance) {
    for (const SettingTexts& settings : {SettingTexts{{"exposure", "-2"}, {"exposure.compensation", "1"}},
                                         SettingTexts{{"exposure", "auto"}, {"exposure.compensation", "-2"}}}) {
        const Shot shot = shoot(CardStage(vec3(0.5F)).view(settings), {"final", "hdr"});
        EXPECT_NEAR(shot["final"].at(9, 9), displayedCode(0.125F), 0.6);
        EXPECT_EQ(shot["hdr"].at(9, 9), 0.5F);
    }
}

}  // namespace
}  // namespace farframe::render::test
