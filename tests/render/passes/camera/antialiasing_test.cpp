#include "tests/render/passes/camera/post_stage.h"

namespace farframe::render::test {
namespace {

/// Edges at many angles, and bars that are thinner than a pixel of a view at half the size.
CardStage slantedCards() {
    CardStage stage(vec3(0.0625F));
    stage.card({-25, 5, 0}, {22, 26}, vec3(0.5F), 0.15);
    for (int i = 0; i < 5; ++i) stage.card({14 + 8 * i, -4, 0}, {1.6, 30}, vec3(0.375F), 0.1 + 0.04 * i);
    return stage;
}

/// The red of `final`, from 64 samples in each pixel.
Values supersampled(FrameRequest request) {
    constexpr uint kAcross = 8;
    Values picture{.size = request.size, .data = std::vector<float>(size_t{request.size.x} * request.size.y)};
    request.size *= kAcross;
    request.settings =
        Settings({{"antialiasing", "none"}, {"resolution.scale", "1"}, {"quality", "high"}}).over(request.settings);
    const Values fine = shoot(request, {"hdr"})["hdr"];
    forEachPixel(fine.size, [&](uvec2 sample) {
        picture.data[sample.y / kAcross * picture.size.x + sample.x / kAcross] += fine.at(sample) / (kAcross * kAcross);
    });
    for (float& value : picture.data) value = displayedCode(value);
    return picture;
}

const Values& supersampledCards() {
    static const Values picture = supersampled(slantedCards().view());
    return picture;
}

/// The root mean square, in steps of 8-bit colour.
double redError(const Values& picture, const Values& reference) {
    double sum = 0;
    forEachPixel(picture.size, [&](uvec2 pixel) { sum += std::pow(picture.at(pixel) - reference.at(pixel), 2); });
    return std::sqrt(sum / (picture.size.x * picture.size.y));
}

double cardsError(const FrameRequest& request, uint frames = 1) {
    return redError(shoot(request, {"final"}, frames)["final"], supersampledCards());
}

/// Pans toward the origin by a fraction of a pixel a frame, and gives the frame that arrives there.
Shot panHome(Renderer& renderer, FrameRequest request, int frames) {
    for (int left = frames - 1; left > 0; --left) {
        panTo(request, dvec2(0.37, 0.21) * static_cast<double>(left));
        renderer.render(request);
    }
    panTo(request, dvec2(0));
    return shoot(renderer, request, {"final", "depth"});
}

/// Renders as a live session does until the picture has converged, and taps `final` and `depth`.
FrameResult rest(Renderer& renderer, FrameRequest request) {
    request.exact = false;
    for (int frames = 1; frames < 500 && !renderer.render(request)().converged; ++frames) continue;
    return renderer.repeat({{.address = "final"}, {.address = "depth"}})();
}

TEST(Fxaa, BringsEdgesCloserToSupersampling) {
    const double aliased = cardsError(slantedCards().view());
    for (const char* quality : {"medium", "high"}) {
        EXPECT_LT(cardsError(slantedCards().view({{"antialiasing", "fxaa"}, {"quality", quality}})), 0.7 * aliased);
    }
}

TEST(Fxaa, ChangesOnlyPixelsBesideAnEdge) {
    const Shot shot = shoot(slantedCards().view({{"antialiasing", "fxaa"}, {"tonemap.dither", "true"}}),
                            {"final", "tonemapped", "fxaa_edges"});
    const Values& before = shot["tonemapped"];
    forEachPixel(CardStage::kSize - 2U, [&](uvec2 corner) {
        const uvec2 pixel = corner + 1U;
        const auto [low, high] =
            std::minmax({before.at(pixel), before.at(pixel.x - 1, pixel.y), before.at(pixel.x + 1, pixel.y),
                         before.at(pixel.x, pixel.y - 1), before.at(pixel.x, pixel.y + 1)});
        const bool edge = high - low > 2;
        ASSERT_EQ(shot["fxaa_edges"].at(pixel), edge ? 1 : 0);
        ASSERT_TRUE(edge || shot["final"].rgb(pixel) == before.rgb(pixel));
    });
}

TEST(Upscale, KeepsThePictureInPlaceAndEndsAtRest) {
    const FrameRequest request = slantedCards().view({{"resolution.scale", "0.5"}});
    Renderer renderer(device());
    const Shot moving = shoot(renderer, request, {"final", "depth"});
    EXPECT_EQ(moving["depth"].size, CardStage::kSize / 2U);
    const Values coarse = shoot(request, {"tonemapped"})["tonemapped"];
    EXPECT_LT(glm::distance(centerOfLight(moving["final"]), 2.0 * centerOfLight(coarse)), 0.05);
    EXPECT_FALSE(moving.frame.converged);

    const Shot resting = shoot(renderer, request, {"final"});
    EXPECT_EQ(resting["final"], shoot(slantedCards().view(), {"final"})["final"]);
    EXPECT_TRUE(resting.frame.converged);
}

TEST(Upscale, EachQualityStepIsValidAndNoneRaisesTheResolution) {
    Settings settings;
    float scale = 1;
    for (const QualityStep& step : qualitySteps("clustered")) {
        settings = Settings(step.settings).over(settings);
        EXPECT_LE(std::stof(settings.texts()["resolution.scale"]), scale) << step.name;
        scale = std::stof(settings.texts()["resolution.scale"]);
    }
    EXPECT_EQ(scale, 0.25F);
}

/// TAA gathers radiance at high quality, and the displayed picture below.
struct Taa : testing::TestWithParam<const char*> {
    static FrameRequest viewOf(const CardStage& stage, const char* scale = "1") {
        return stage.view({{"antialiasing", "taa"}, {"quality", GetParam()}, {"resolution.scale", scale}});
    }
};

TEST_P(Taa, ConvergesTowardSupersampling) {
    const FrameRequest request = viewOf(slantedCards());
    const double aliased = cardsError(request);
    const double few = cardsError(request, 4);
    const double many = cardsError(request, 32);
    EXPECT_LT(few, 0.6 * aliased);
    EXPECT_LT(many, 0.7 * few);
    EXPECT_LT(many, 0.25 * aliased);
}

TEST_P(Taa, SmoothsEdgesInMotion) {
    Renderer renderer(device());
    const Shot moving = panHome(renderer, viewOf(slantedCards()), 24);
    EXPECT_LT(redError(moving["final"], supersampledCards()), 0.7 * cardsError(slantedCards().view()));
}

TEST_P(Taa, UpscalesBetterThanOneFrameCan) {
    Renderer renderer(device());
    const Shot moving = panHome(renderer, viewOf(slantedCards(), "0.5"), 24);
    EXPECT_EQ(moving["depth"].size, CardStage::kSize / 2U);
    EXPECT_LT(redError(moving["final"], supersampledCards()),
              0.8 * cardsError(slantedCards().view({{"resolution.scale", "0.5"}})));
}

TEST_P(Taa, HistorySurvivesAChangeOfScale) {
    const FrameRequest native = viewOf(slantedCards());
    FrameRequest coarse = native;
    coarse.settings.set("resolution.scale", "0.5");
    Renderer renderer(device());
    rest(renderer, native);
    EXPECT_LT(redError(shoot(renderer, coarse, {"final"})["final"], supersampledCards()), 0.4 * cardsError(coarse));
}

TEST_P(Taa, AnUpscaledViewAtRestBecomesTheNativeOneAndStays) {
    Renderer native(device());
    const Values expected = valuesOf(rest(native, viewOf(slantedCards())).taps[0]);

    const FrameRequest request = viewOf(slantedCards(), "0.5");
    Renderer renderer(device());
    panHome(renderer, request, 8);
    const FrameResult rested = rest(renderer, request);
    ASSERT_TRUE(rested.converged);
    EXPECT_LT(redError(valuesOf(rested.taps[0]), expected), 0.25 * cardsError(slantedCards().view()));
    EXPECT_EQ(valuesOf(rested.taps[1]), shoot(slantedCards().view(), {"depth"})["depth"]);
    EXPECT_EQ(shoot(renderer, request, {"final"})["final"], valuesOf(rested.taps[0]));
}

TEST_P(Taa, ADumpEndsAtThePixelsCenters) {
    EXPECT_EQ(shoot(viewOf(slantedCards()), {"object_id"}, 5)["object_id"],
              shoot(slantedCards().view(), {"object_id"})["object_id"]);
}

TEST_P(Taa, LeavesNoTrail) {
    // Behind the card, stripes span all its colours: a bound on colour alone would let its ghost stay.
    CardStage stage;
    for (int x = -63; x < 64; x += 3) stage.card({x + 0.5, 0, -90}, {0.75, 60}, vec3(0.5F));
    stage.slide(stage.card({-40, 0, 0}, {10, 10}, {0.5F, 0, 0}), {4, 0, 0});
    FrameRequest request = viewOf(stage);
    Renderer renderer(device());
    for (int second = 0; second < 10; ++second, ++request.time) renderer.render(request);

    const Values picture = shoot(renderer, request, {"final"})["final"];
    ASSERT_GT(picture.at(64, 48, 0) - picture.at(64, 48, 1), 180);
    for (uint x = 0; x < 52; ++x) EXPECT_NEAR(picture.at(x, 48, 0), picture.at(x, 48, 1), 2) << x;
}

TEST_P(Taa, FollowsTheSkyAsTheCameraTurns) {
    FrameRequest request = viewOf(CardStage());
    request.camera = {.eye = dvec3(0), .target = dvec3(0, 0, 1), .lens = Pinhole{100, 100, 64.5, 48.5}};
    Renderer renderer(device());
    renderer.render(request);
    request.camera.eye = dvec3(7, 0, 0);
    request.camera.target = dvec3(7.05, 0, 1);
    const Values motion = shoot(renderer, request, {"taa_motion"})["taa_motion"];
    EXPECT_NEAR(motion.at(64, 48, 0), -5, 0.02);
    EXPECT_NEAR(motion.at(64, 48, 1), 0, 0.02);
}

INSTANTIATE_TEST_SUITE_P(, Taa, testing::Values("medium", "high"), [](const auto& test) { return test.param; });

}  // namespace
}  // namespace farframe::render::test
