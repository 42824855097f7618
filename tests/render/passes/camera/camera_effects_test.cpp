#include "tests/render/passes/camera/post_stage.h"

namespace farframe::render::test {
namespace {

/// The length of the box blur that gave a card's left edge, in the middle rows: a ramp of length n leaves n / 4
/// between itself and a step.
double leftEdgeBlur(const Values& blurred, const Values& sharp) {
    double area = 0;
    forEachPixel({64, 16},
                 [&](uvec2 at) { area += std::abs(blurred.at(at.x, at.y + 40) - sharp.at(at.x, at.y + 40)); });
    return 4 * area / 16;
}

TEST(MotionBlur, StreaksAreAsLongAsShutterTimesMovement) {
    for (const bool cameraMoves : {false, true}) {
        for (const double shutter : {0.5, 1.0}) {
            CardStage stage;
            const uint card = stage.card({-12, 0, 0}, {20, 20}, vec3(1));
            if (!cameraMoves) stage.slide(card, {12, 0, 0});
            FrameRequest request = stage.view({{"motion_blur.shutter", std::to_string(shutter)}});
            Renderer renderer(device());
            renderer.render(request);
            request.time = 1;
            if (cameraMoves) panTo(request, {-12, 0});

            const Shot shot = shoot(renderer, request, {"hdr", "motion_blurred", "final"});
            EXPECT_NEAR(leftEdgeBlur(shot["motion_blurred"], shot["hdr"]), 12 * shutter, 0.5);
            EXPECT_NEAR(meanOfRed(shot["motion_blurred"]) / meanOfRed(shot["hdr"]), 1, 0.02);
            EXPECT_NEAR(shot["final"].at(43, 48), displayedCode(shot["motion_blurred"].at(43, 48)), 1);
        }
    }
}

TEST(MotionBlur, WhatStandsInFrontStaysSharp) {
    CardStage stage;
    stage.slide(stage.card({-12, 0, -50}, {20, 20}, {0, 1, 0}), {12, 0, 0});
    stage.card({-20, 0, 0}, {4, 4}, {1, 0, 0});
    FrameRequest request = stage.view({{"motion_blur.shutter", "1"}});
    Renderer renderer(device());
    renderer.render(request);
    request.time = 1;
    const Values blurred = shoot(renderer, request, {"motion_blurred"})["motion_blurred"];
    for (uint x = 40; x < 48; ++x) EXPECT_NEAR(blurred.at(x, 48), 1, 0.01) << x;
}

TEST(MotionBlur, DoesNotRunWhileNothingMoves) {
    FrameRequest request = CardStage().view({{"motion_blur.shutter", "0.5"}});
    Renderer renderer(device());
    renderer.render(request);
    request.time = 1;
    const Shot still = shoot(renderer, request, {});
    EXPECT_TRUE(still.hasPass("motion_blur"));
    EXPECT_FALSE(still.ran("motion_blur"));
}

TEST(Bloom, MovesLightOutwardAndAddsNone) {
    CardStage stage;
    stage.card({3, -2, 0}, {3, 3}, vec3(16));
    for (const auto& [quality, top] : {std::pair("high", "bloom/up2"), std::pair("medium", "bloom/up3")}) {
        const Shot shot = shoot(stage.view({{"bloom.intensity", "0.1"}, {"quality", quality}}), {"hdr", top, "final"});
        EXPECT_NEAR(meanOfRed(shot[top]) / meanOfRed(shot["hdr"]), 1, 0.02);
        EXPECT_LT(glm::distance(centerOfLight(shot[top]) / dvec2(shot[top].size) * dvec2(CardStage::kSize), {67, 50}),
                  1);
        for (uint x = 70; x < 90; ++x) EXPECT_GT(shot["final"].at(x, 50), shot["final"].at(x + 2, 50)) << x;
    }
}

TEST(Bloom, LeavesAnEvenPictureAlone) {
    const Shot shot = shoot(CardStage(vec3(0.25F)).view({{"bloom.intensity", "0.5"}}), {"final"});
    forEachPixel(CardStage::kSize,
                 [&](uvec2 pixel) { ASSERT_NEAR(shot["final"].at(pixel), displayedCode(0.25F), 0.6); });
}

TEST(Bloom, AGlintDoesNotFlashAcrossThePicture) {
    CardStage stage;
    stage.card({0.5, 0.5, 0}, {0.5, 0.5}, vec3(60000));
    EXPECT_LT(shoot(stage.view({{"bloom.intensity", "0.04"}}), {"final"})["final"].at(74, 48), 20);
}

/// As the Khronos PBR Neutral specification gives it.
vec3 khronosNeutral(vec3 color) {
    const float low = std::min({color.r, color.g, color.b});
    color -= low < 0.08F ? low - 6.25F * low * low : 0.04F;
    const float peak = std::max({color.r, color.g, color.b});
    if (peak < 0.76F) return color;
    const float fitted = 1 - 0.24F * 0.24F / (peak + 0.24F - 0.76F);
    return glm::mix(color * fitted / peak, vec3(fitted), 1 - 1 / (0.15F * (peak - fitted) + 1));
}

TEST(Tonemap, EachCurveEqualsItsFormula) {
    CardStage stage;
    for (int i = 0; i < 16; ++i) stage.card({8 * i - 60, 0, 0}, {4, 48}, vec3(1, 0.6, 0.2) * std::exp2f(0.8F * i - 7));
    const std::map<std::string, std::function<vec3(vec3)>> curves{
        {"neutral", khronosNeutral},
        {"aces", [](vec3 c) { return c * (0.9036F * c + 0.018F) / (c * (0.8748F * c + 0.354F) + 0.14F); }},
        {"reinhard", [](vec3 c) { return c / (c + 1.0F); }},
        {"none", [](vec3 c) { return c; }}};
    for (const auto& [name, curve] : curves) {
        const Shot shot = shoot(stage.view({{"tonemap.curve", name}}), {"hdr", "final"});
        for (uint x = 4; x < 128; x += 8) {
            const vec3 expected = curve(shot["hdr"].rgb({x, 48}));
            for (int c = 0; c < 3; ++c)
                EXPECT_NEAR(shot["final"].at(x, 48, c), displayedCode(expected[c]), 0.6) << name;
        }
    }
}

TEST(Tonemap, DitherKeepsWhatLiesBetweenTwoSteps) {
    const Shot shot = shoot(CardStage({0.5F, 0, 1}).view({{"tonemap.dither", "true"}}), {"final"});
    EXPECT_NEAR(meanOfRed(shot["final"]), displayedCode(0.5F), 0.05);  // 187.5
    forEachPixel(CardStage::kSize, [&](uvec2 pixel) {
        ASSERT_EQ(shot["final"].at(pixel, 1), 0);
        ASSERT_EQ(shot["final"].at(pixel, 2), 255);
    });
}

TEST(Tonemap, TheLensMovesEachColorAsItsModelSays) {
    CardStage stage;
    stage.card({32, -24, 0}, {3, 3}, vec3(1));
    // Below high quality it is TAA that distorts.
    for (const auto& [quality, antialiasing] : {std::pair("high", "none"), std::pair("medium", "taa")}) {
        const FrameRequest request = stage.view({{"lens.distortion", "0.2"},
                                                 {"lens.chromatic_aberration", "0.02"},
                                                 {"quality", quality},
                                                 {"antialiasing", antialiasing}});
        const Values picture = shoot(request, {"final"}, 8)["final"];
        for (uint channel = 0; channel < 3; ++channel) {
            const double shown = glm::distance(centerOfLight(picture, channel), {64, 48}) / 80;
            const double fringe = 1 + 0.02 * (channel - 1.0);
            EXPECT_NEAR(80 * shown * (1 + 0.2 * shown * shown) / 1.2 * fringe, 40, 0.25) << quality << channel;
        }
    }
}

TEST(PostProcess, BoundlessRadianceGivesWhiteAndNoNaN) {
    CardStage stage(vec3(0.25F));
    stage.card({0, 0, 0}, {4, 4}, vec3(INFINITY), 0.3);
    stage.card({20, 0, 0}, {4, 4}, vec3(3e38F), 0.3);
    FrameRequest request = stage.view({{"antialiasing", "taa"},
                                       {"exposure", "auto"},
                                       {"bloom.intensity", "0.04"},
                                       {"motion_blur.shutter", "0.5"},
                                       {"tonemap.curve", "neutral"}});
    request.size = {127, 95};
    Renderer renderer(device());
    renderer.render(request);
    panTo(request, {1.3, 0});
    const Shot shot =
        shoot(renderer, request, {"taa", "motion_blurred", "bloom/up2", "luminance", "exposure", "final"});
    for (const auto& [name, values] : shot.buffers) {
        EXPECT_TRUE(std::ranges::all_of(values.data, [](float value) { return std::isfinite(value); })) << name;
    }
    EXPECT_EQ(shot["final"].rgb({62, 47}), vec3(255));
    EXPECT_GT(shot["final"].at(2, 2), 50);
}

}  // namespace
}  // namespace farframe::render::test
