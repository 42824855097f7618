#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <numbers>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

/// With no tone curve and an exposure of 1, a displayed colour is the sRGB of its radiance.
FrameRequest forwardView(const SceneBuilder& builder, dvec3 eye, const SettingTexts& settings = {}) {
    FrameRequest request = viewOf(builder.upload(), eye, dvec3(0), settings);
    request.pipeline = "forward";
    request.settings = request.settings.over(Settings(
        {{"exposure", "0"}, {"tonemap.curve", "none"}, {"bloom.intensity", "0"}, {"environment.intensity", "0"}}));
    return request;
}

/// Colour and bloom intensity, from 0 to 1, of a grey or coloured radiance.
vec4 developed(vec3 radiance) {
    const float luminance = glm::dot(radiance, vec3(0.2126, 0.7152, 0.0722));
    const vec3 srgb = 1.055F * glm::pow(glm::min(radiance, 1.0F), vec3(1 / 2.4F)) - 0.055F;
    return {glm::max(srgb, 0.0F), std::sqrt(luminance / (luminance + 4))};
}

vec4 colorAndBloom(const Shot& shot, uvec2 pixel) {
    const TapResult& raw = shot.frame.taps.at(0);
    vec4 texel;
    for (int i = 0; i < 4; ++i) texel[i] = std::to_integer<int>(raw.bytes[4 * (pixel.y * raw.size.x + pixel.x) + i]);
    return texel / 255.0F;
}

Shot shootColor(FrameRequest request) {
    request.taps = {{.address = "color", .form = TapForm::raw}};
    return shoot(request, {});
}

float levelsApart(vec4 a, vec4 b) {
    const vec4 levels = glm::abs(a - b) * 255.0F;
    return std::max({levels.x, levels.y, levels.z, levels.w});
}

Material glowing(vec3 radiance, float alpha = 1) {
    Material material = lambert(vec3(0));
    material.emissive = radiance;
    material.baseColor.a = alpha;
    if (alpha < 1) material.alphaMode = AlphaMode::blend;
    return material;
}

SceneBuilder slabOverFloor() {
    SceneBuilder builder;
    builder.floor(3, lambert(vec3(0.5)));
    builder.box({0, 1, 0}, {0.5, 0.05, 0.5});
    return builder;
}

TEST(Forward, OnePassLightsShadowsAndToneMaps) {
    const Shot shot = shootColor(forwardView(slabOverFloor(), {0, 2, 5}, {{"sun.direction", "0,1,0"}}));
    EXPECT_LE(levelsApart(colorAndBloom(shot, shot.pixelOf({1.5, 0, 0})), developed(vec3(1.5 / std::numbers::pi))),
              1.5);
    EXPECT_LE(levelsApart(colorAndBloom(shot, shot.pixelOf(dvec3(0))), vec4(0)), 1);
}

TEST(Forward, AWhiteFurnaceStaysAsBrightAsItsSky) {
    SceneBuilder builder;
    builder.sphere(dvec3(0), 1, pbr(vec3(1), 0, 0.6));
    FrameRequest request = forwardView(builder, {0, 0, 4}, {{"sun.intensity", "0"}, {"environment.intensity", "1"}});
    request.environment = uniformEnvironment(vec3(0.5));
    const Shot shot = shootColor(request);
    for (const uint x : {64, 78, 90})
        EXPECT_LE(levelsApart(colorAndBloom(shot, {x, 48}), developed(vec3(0.5))), 6) << x;
}

TEST(Forward, ALightmapOnTheSecondUvSetGivesTheIndirectLight) {
    SceneBuilder builder;
    Material baked = lambert(vec3(0.5));
    baked.texture(TextureSlot::lightmap) = builder.texture({2, 1}, {{0, 0, 0, 255}, {255, 255, 255, 255}}, true);
    baked.texture(TextureSlot::lightmap)->uvSet = 1;
    baked.lightmapIntensity = 0.8;
    Primitive floor = quadShape();
    for (const vec2& uv : floor.uv0) floor.uv1.push_back(1.0F - uv);
    builder.add(floor, baked);
    const Shot shot =
        shootColor(forwardView(builder, {0, 3, 1}, {{"sun.intensity", "0"}, {"environment.intensity", "1"}}));
    EXPECT_LE(levelsApart(colorAndBloom(shot, shot.pixelOf({-0.5, 0, 0})), developed(vec3(0.4))), 1.5);
    EXPECT_LE(levelsApart(colorAndBloom(shot, shot.pixelOf({0.5, 0, 0})), vec4(0)), 1);
}

TEST(Forward, TheExponentialMapEqualsACpuVersion) {
    const Shot shot = shoot(forwardView(slabOverFloor(), {0, 2, 5}), {"shadow_map", "esm"});
    const Values &depths = shot["shadow_map"], &esm = shot["esm"];
    ASSERT_EQ(depths.size, uvec2(1024));
    ASSERT_EQ(esm.size, uvec2(512));
    EXPECT_GT(std::ranges::max(depths.data), 0.5);
    const std::array tent{0.125, 0.375, 0.375, 0.125};
    for (int texel = 0; texel < 512 * 512; texel += 37) {
        double expected = 0;
        for (int tap = 0; tap < 16; ++tap) {
            const ivec2 at = glm::clamp(2 * ivec2(texel % 512, texel / 512) - 1 + ivec2(tap % 4, tap / 4), 0, 1023);
            expected += tent[tap % 4] * tent[tap / 4] * std::exp(160 * (0.5 - depths.at(at.x, at.y)));
        }
        ASSERT_NEAR(esm.data[texel] / expected, 1, 1e-3) << texel;
    }
}

TEST(Forward, ShadowsAreRedrawnOnlyForWhatMoved) {
    SceneBuilder builder = slabOverFloor();
    builder.slide(1, {0.1, 0, 0});
    FrameRequest request = forwardView(builder, {0, 2, 5});
    Renderer renderer(device());
    renderer.render(request);
    request.camera.eye = {0.2, 2, 5};
    EXPECT_FALSE(shoot(renderer, request, {}).ran("esm"));
    request.time = 5;
    const Shot moved = shoot(renderer, request, {"esm"});
    EXPECT_FALSE(moved.ran("shadow_map_still"));
    EXPECT_EQ(moved["esm"], shoot(request, {"esm"})["esm"]);
}

SceneBuilder panesOverWall() {
    SceneBuilder builder;
    builder.quad({0.3, 0, 0.4}, {0, 0, 1}, {0.6, 0.5}, glowing({0.1, 0.2, 0.9}, 0.25));
    builder.quad({-0.3, 0, 0.2}, {0, 0, 1}, {0.6, 0.7}, glowing({20, 0.6, 0.1}, 0.5));
    builder.quad(dvec3(0), {0, 0, 1}, {3, 3}, glowing({0.1, 0.5, 0.2}));
    return builder;
}

TEST(Forward, BothTransparencyPathsBlendColourAndBloomAndAgree) {
    const vec4 wall = developed({0.1, 0.5, 0.2});
    const vec4 expected = glm::mix(glm::mix(wall, developed({20, 0.6, 0.1}), 0.5F), developed({0.1, 0.2, 0.9}), 0.25F);
    ASSERT_GT(expected.a, wall.a + 0.1);
    const Shot fetched = shootColor(forwardView(panesOverWall(), {0, 0, 3}, {{"forward.transparency", "fetch"}}));
    const Shot composited =
        shootColor(forwardView(panesOverWall(), {0, 0, 3}, {{"forward.transparency", "composite"}}));
    EXPECT_TRUE(composited.hasPass("composite"));
    EXPECT_EQ(fetched.hasPass("composite"), !fetched.frame.warnings.empty());
    EXPECT_LE(levelsApart(colorAndBloom(fetched, {64, 48}), expected), 2);

    // The limit that docs/forward.md states, at edges too.
    float worst = 0;
    for (uint i = 0; i < 128 * 96; ++i) {
        const uvec2 pixel(i % 128, i / 128);
        worst = std::max(worst, levelsApart(colorAndBloom(fetched, pixel), colorAndBloom(composited, pixel)));
    }
    EXPECT_LE(worst, 6);
}

TEST(Forward, OnlyWhatIsBrighterThanWhiteBlooms) {
    const auto beside = [](float radiance) {
        SceneBuilder builder;
        builder.quad(dvec3(0), {0, 0, 1}, {0.3, 0.3}, glowing(vec3(radiance)));
        const Shot shot =
            shootColor(forwardView(builder, {0, 0, 3}, {{"bloom.intensity", "0.04"}, {"sun.intensity", "0"}}));
        const auto at = [&](double x) { return colorAndBloom(shot, shot.pixelOf({x, 0, 0})).r; };
        return vec3(at(0.4), at(-0.4), at(0.9));
    };
    EXPECT_EQ(beside(0.9), vec3(0));
    const vec3 glow = beside(20);
    EXPECT_NEAR(glow.x, glow.y, 0.02);
    EXPECT_GT(glow.x, 2 * glow.z);
    EXPECT_GT(glow.x, beside(5).x + 0.1);
}

TEST(Forward, TheFirstFrameIsExposedAsLaterOnesAre) {
    FrameRequest request = forwardView(slabOverFloor(), {0, 2, 2}, {{"exposure", "auto"}, {"sun.intensity", "20000"}});
    request.frameSeconds = 10;
    const float first = shoot(request, {"final"})["final"].at(64, 90);
    EXPECT_TRUE(first > 60 && first < 250) << first;
    EXPECT_NEAR(shoot(request, {"final"}, 4)["final"].at(64, 90), first, 8);
}

TEST(ForwardTaa, MakesAQuincunxOfAStillView) {
    SceneBuilder builder;
    builder.add(quadShape(), glowing(vec3(1)), {.rotation = glm::angleAxis(0.3, dvec3(0, 1, 0)), .scale = dvec3(0.7)});
    const dvec3 eye(0, 3, 0.001);
    const Shot shot = shoot(forwardView(builder, eye, {{"antialiasing", "taa"}, {"sun.intensity", "0"}}), {"final"}, 3);
    const dmat4 worldFromClip = glm::inverse(shot.frame.camera.clipFromView * shot.frame.camera.viewFromWorld);
    const auto covered = [&](dvec2 pixel) {
        const dvec4 far = worldFromClip * dvec4(pixel / dvec2(64, 48) - 1.0, 0.01, 1);
        const dvec3 ray = dvec3(far) / far.w - eye;
        const dvec3 local = glm::angleAxis(-0.3, dvec3(0, 1, 0)) * (eye - ray * (eye.y / ray.y));
        return std::max(std::abs(local.x), std::abs(local.z)) < 0.7 ? 255.0 : 0.0;
    };
    int edges = 0, wrong = 0;
    for (uint i = 0; i < 128 * 96; ++i) {
        const dvec2 corner(i % 128, i / 128);
        double expected = covered(corner + 0.5) / 2;
        for (int k = 0; k < 4; ++k) expected += covered(corner + dvec2(k % 2, k / 2)) / 8;
        edges += expected > 0 && expected < 255;
        wrong += std::abs(shot["final"].at(uvec2(corner)) - expected) > 3;
    }
    // A sample within the rasteriser's precision of the edge may fall on either side.
    EXPECT_LT(wrong, edges / 20);
}

TEST(ForwardTaa, LeavesNoTrail) {
    SceneBuilder builder;
    builder.quad(dvec3(0), {0, 0, 1}, {3, 3}, glowing(vec3(0)));
    builder.slide(builder.quad({-1, 0, 0.5}, {0, 0, 1}, {0.3, 0.3}, glowing(vec3(1))), {0.2, 0, 0});
    FrameRequest request = forwardView(builder, {0, 0, 3}, {{"antialiasing", "taa"}, {"sun.intensity", "0"}});
    Renderer renderer(device());
    for (request.time = 0; request.time < 4; ++request.time) renderer.render(request);
    const Shot shot = shoot(renderer, request, {"final"});
    for (uint x = 0; x + 2 < shot.pixelOf({-0.5, 0, 0.5}).x; ++x) EXPECT_LE(shot["final"].at(x, 48), 1) << x;
}

}  // namespace
}  // namespace farframe::render::test
