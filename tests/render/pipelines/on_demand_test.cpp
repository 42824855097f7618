#include <glm/gtc/color_space.hpp>
#include <glm/gtc/packing.hpp>

#include "tests/render/passes/lamp_scenes.h"

namespace farframe::render::test {

namespace {

TEST(OnDemand, ForwardHoldsLampShadowsOnlyWhileTheyAreTapped) {
    SceneBuilder builder;
    builder.floor(2);
    builder.light({}, {0, 1, 0});
    FrameRequest request = lampLitView(builder, {0, 3, 3}, {0, 0, 0}, {{"lights.shadow_size", "2048"}});
    request.pipeline = "forward";
    constexpr uint64_t kMapBytes = uint64_t{6} * 2048 * 2048 * sizeof(float);

    Renderer renderer(device());
    const Shot untapped = shoot(renderer, request, {"final"});
    EXPECT_LT(renderer.deviceBytes(), kMapBytes);

    request.cut = true;
    request.taps = {{.address = "shadow_maps", .at = vec2(0.5)}};
    const Shot tapped = shoot(renderer, request, {"final", "light_casters"});
    EXPECT_GT(renderer.deviceBytes(), kMapBytes);
    EXPECT_EQ(tapped["light_casters"].at(0, 0), 1);
    EXPECT_EQ(tapped["final"], untapped["final"]);
}

TEST(OnDemand, ProbeSamplesKeepTheirWordsAndPreviewTheLightInThem) {
    SceneBuilder builder;
    builder.floor(2, lambert({0.9, 0.2, 0.1}));
    builder.box({0, 0.5, 0}, dvec3(0.5));
    FrameRequest request = viewOf(builder.upload(), {0, 2, 3}, {0, 0, 0}, {{"quality", "medium"}});
    constexpr float kWhite = 2;
    request.taps = {{.address = "probe_samples", .form = TapForm::preview, .range = ValueRange{0, kWhite}},
                    {.address = "probe_samples"}};
    const Shot shot = shoot(request, {});
    const TapResult &picture = shot.frame.taps.at(0), &words = shot.frame.taps.at(1);
    ASSERT_EQ(words.channels, 4);
    ASSERT_EQ(words.buffer.meaning.fields.at(0).name, "words");

    for (size_t texel = 0; texel < size_t{words.size.x} * words.size.y; ++texel) {
        const vec3 light = glm::unpackF3x9_E1x5(reinterpret_cast<const uint*>(words.bytes.data())[4 * texel]);
        const vec3 expected = glm::convertLinearToSRGB(light / kWhite) * 255.0F;
        for (int i = 0; i < 3; ++i) ASSERT_NEAR(std::to_integer<int>(picture.bytes[4 * texel + i]), expected[i], 1);
    }
}

}  // namespace

}  // namespace farframe::render::test
