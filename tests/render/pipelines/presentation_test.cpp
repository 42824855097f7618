// Backgrounds, the ground, the studio and tight framing.

#include <glm/gtc/color_space.hpp>

#include "tests/render/pipelines/each_pipeline.h"

namespace farframe::render::test {
namespace {

using Presenting = EachPipeline;
FOR_EACH_PIPELINE(Presenting);

const CameraRequest kFacingCards{.eye = dvec3(0, 0, 5), .target = dvec3(0), .lens = Orthographic{72}};  // in pixels

TEST_P(Presenting, ABackgroundColourComesOutExactlyBesideABrightThing) {
    SceneBuilder scene;
    scene.quad(dvec3(0), {0, 0, 1}, {10, 10}, {.emissive = vec3(30)});
    const auto glowing = scene.upload();
    for (const auto& [quality, hex, bytes] :
         {std::tuple("high", "#1e02fd", vec3(30, 2, 253)), {"medium", "#FF8000", vec3(255, 128, 0)}}) {
        const SettingTexts settings{
            {"background", "color"}, {"background.color", hex}, {"antialiasing", "taa"}, {"quality", quality}};
        const Shot shot = shoot(requestFor(glowing, kFacingCards, settings), {"final"}, 8);
        for (uint x = 0; x < 36; ++x) EXPECT_EQ(shot["final"].rgb({x, 36}), bytes) << x;
    }
}

TEST_P(Presenting, ACutoutHasItsCoverageInAlphaAndNoBackgroundInItsColour) {
    SceneBuilder scene;
    const vec3 orange = glm::convertSRGBToLinear(vec3(200, 120, 60) / 255.0F);
    scene.quad({-20, 0, 0}, {0, 0, 1}, {10.25, 10}, unlit(orange));
    Material veil = unlit(orange);
    veil.alphaMode = AlphaMode::blend;
    veil.baseColor.a = 0.4F;
    scene.quad({20, 0, 0}, {0, 0, 1}, {10, 10}, veil);
    const SettingTexts settings{
        {"background", "transparent"}, {"background.color", "#0000ff"}, {"antialiasing", "taa"}};
    const Shot shot = shoot(requestFor(scene.upload(), kFacingCards, settings), {"cutout", "final"}, 16);
    const Values& cutout = shot["cutout"];
    ASSERT_EQ(cutout.channels, 4);
    EXPECT_EQ(cutout.at({48, 36}, 3), 0);
    for (const auto& [x, opacity] : {std::pair(28U, 1.0F), {38U, 0.25F}, {68U, 0.4F}}) {
        const float alpha = cutout.at({x, 36}, 3) / 255;
        EXPECT_NEAR(alpha, opacity, x == 38 ? 0.07 : 0.01) << x;
        EXPECT_LT(glm::distance(cutout.rgb({x, 36}), vec3(200, 120, 60)), 4) << x;
        EXPECT_LT(glm::distance(shot["final"].rgb({x, 36}), glm::mix(vec3(0, 0, 255), cutout.rgb({x, 36}), alpha)), 2);
    }
}

TEST_P(Presenting, GlassInACutoutCoversWhatItDoesNotLetThrough) {
    SceneBuilder scene;
    Material glass = pbr(vec3(0.5F), 0, 0);
    glass.transmission = 1;
    glass.thickness = 0.1F;
    scene.quad(dvec3(0), {0, 0, 1}, {20, 20}, glass);
    scene.quad({10, 0, -3}, {0, 0, 1}, {5, 5});
    const Values cutout =
        shoot(requestFor(scene.upload(), kFacingCards, {{"background", "transparent"}}), {"cutout"})["cutout"];
    EXPECT_NEAR(cutout.at({38, 36}, 3), 255 * (1 - 0.5 * 0.96), 5);
    EXPECT_EQ(cutout.at({58, 36}, 3), 255);
}

TEST_P(Presenting, TheGroundLosesTheLightThatASphereHides) {
    SceneBuilder scene;
    scene.sphere({0, 1, 0}, 1);
    const CameraRequest above{.eye = dvec3(0, 9, 0), .target = dvec3(0), .lens = Orthographic{6}};
    SettingTexts settings{
        {"background", "color"}, {"background.color", "1,1,1"}, {"ground", "true"}, {"sun.intensity", "0"}};
    FrameRequest request = requestFor(scene.upload(), above, settings);
    request.environment = uniformEnvironment(vec3(1));
    const Shot even = shoot(request, {"final", "depth"});
    // It fills a share R^2 H / d^3 of an even sky, by the cosine.
    const dvec3 beside(1.21, 0, 0.04);
    const float lost = 1 - glm::convertSRGBToLinear(even["final"].rgb(even.pixelOf(beside)) / 255.0F).g;
    EXPECT_NEAR(lost, 0.94 / std::pow(glm::distance(beside, dvec3(0, 1, 0)), 3), 0.03);
    EXPECT_TRUE(std::isinf(even["depth"].at(even.pixelOf(beside))));
    EXPECT_EQ(even["final"].at(0, 0), 255);

    settings = {
        {"background", "transparent"}, {"ground", "true"}, {"sun.direction", "1,1,0"}, {"environment.intensity", "0"}};
    const Shot sunny = shoot(requestFor(request.scene, above, settings), {"cutout"});
    EXPECT_NEAR(sunny["cutout"].at(sunny.pixelOf(-beside), 3), 255 * (1 - glm::convertLinearToSRGB(vec3(0.06F)).x), 4);
    EXPECT_EQ(sunny["cutout"].rgb(sunny.pixelOf(-beside)), vec3(0));
    EXPECT_EQ(sunny["cutout"].at(sunny.pixelOf(beside), 3), 0);
}

TEST_P(Presenting, TheEnvironmentTurnsWithItsLightAndBlursWithoutIt) {
    std::vector<vec3> texels(size_t{64} * 32, vec3(0));
    for (size_t i = 0; i < texels.size(); ++i) texels[i] = vec3(i % 64 >= 16 && i % 64 < 48 ? 0.5 : 0);  // toward +X
    SceneBuilder scene;
    scene.quad(dvec3(0), {0, 0, 1}, {0.5, 0.5});
    FrameRequest request = requestFor(scene.upload(), {.eye = dvec3(0, 0, 5), .target = dvec3(0)},
                                      {{"sun.intensity", "0"},
                                       {"exposure", "0"},
                                       {"tonemap.curve", "none"},
                                       {"bloom.intensity", "0"},
                                       {"probes", "false"}});
    request.environment = render::upload(device(), Environment{"half", {64, 32}, texels});
    const auto redAt = [&](const char* setting, const char* value) {
        FrameRequest changed = request;
        changed.settings.set(setting, value);
        const Values picture = shoot(changed, {"final"})["final"];
        return glm::convertSRGBToLinear(vec3(picture.at(36, 8), picture.at(60, 8), picture.at(48, 36)) / 255.0F);
    };
    // The sky to the left, the sky to the right, and the card.
    EXPECT_LT(glm::distance(redAt("environment.rotation", "0"), vec3(0, 0.5, 0.25)), 0.02);
    EXPECT_LT(glm::distance(redAt("environment.rotation", "90"), vec3(0.5, 0.5, 0)), 0.02);
    const vec3 blurred = redAt("environment.blur", "0.8");
    EXPECT_GT(blurred.x, 0.1);
    EXPECT_NEAR(blurred.x + blurred.y, 0.5, 0.02);
    EXPECT_NEAR(blurred.z, 0.25, 0.02);
}

TEST_P(Presenting, TheStudioShowsABaseColourAboutAsItIs) {
    SceneBuilder scene;
    scene.sphere(dvec3(0), 1, pbr(glm::convertSRGBToLinear(vec3(180, 120, 90) / 255.0F), 0, 1));
    const Shot shot = shoot(requestFor(scene.upload(), {}, {{"presentation", "auto"}}), {"final"});
    EXPECT_LT(glm::distance(shot["final"].rgb({48, 30}), vec3(180, 120, 90)), 25);
}

/// The pixels that show something.
Box<float> coveredPixels(const Values& depth) {
    Box<float> covered;
    for (uint y = 0; y < depth.size.y; ++y) {
        for (uint x = 0; x < depth.size.x; ++x) {
            if (!std::isinf(depth.at(x, y))) covered.add({vec3(x, y, 0), vec3(x + 1, y + 1, 0)});
        }
    }
    return covered;
}

TEST(TightFraming, FillsThePictureWithTheVerticesAtAnyAspectScaleAndPose) {
    for (const auto& [size, scale] : {std::pair(uvec2(200, 100), 1e-3), {uvec2(100, 200), 1e3}}) {
        // A slanted rod fills little of its box. Its joint and its morph target put it where it is.
        SceneBuilder scene;
        Primitive rod = boxShape();
        rod.morphTargets.emplace_back();
        rod.jointSets.emplace_back();
        for (const vec3& position : rod.positions) {
            rod.morphTargets[0].positions.push_back({0, 9 * position.y, 0});
            rod.jointSets[0].push_back({.weights = {1, 0, 0, 0}});
        }
        const uint node = scene.add(rod, lambert());
        const uint joint = scene.add({.transform = {dvec3(40 * scale), upTo({1, 1, 1}), dvec3(scale)}});
        scene.scene.skins.push_back({{joint}, {mat4(1)}});
        scene.scene.nodes[node].skin = 0;
        scene.scene.nodes[node].morphWeights = {1};
        scene.slide(joint, vec3(static_cast<float>(scale), 0, 0));

        FrameRequest request = viewOf(scene.upload(), dvec3(0), dvec3(1), {{"framing", "tight"}}, size);
        request.camera = {};
        request.time = 7;
        const Box<float> covered = coveredPixels(shoot(request, {"depth"})["depth"]);
        const vec2 share = vec2(covered.size()) / vec2(size);
        EXPECT_NEAR(std::max(share.x, share.y), 1 / 1.12, 0.03);
        EXPECT_LT(glm::distance(vec2(covered.center()) / vec2(size), vec2(0.5)), 0.04);
    }
}

TEST(Presentation, AutoIsAStudioOnlyForALoneObjectAndGivesWayToSettings) {
    const auto settingsOf = [](const SceneBuilder& scene, SettingTexts settings = {}) {
        settings["presentation"] = "auto";
        return Renderer(device()).describe({.scene = scene.upload(), .settings = Settings(settings)})->settings;
    };
    SceneBuilder object;
    object.box({0, 1, 0}, dvec3(1));
    EXPECT_EQ(settingsOf(object)["background"], "color");
    EXPECT_EQ(settingsOf(object, {{"background", "sky"}})["background"], "sky");
    EXPECT_EQ(settingsOf(object, {{"background", "sky"}})["ground"], "true");

    SceneBuilder place = object;
    place.floor(5);
    SceneBuilder composed = object;
    composed.scene.cameras.emplace_back();
    composed.add({.camera = 0});
    for (const SceneBuilder& scene : {place, composed}) {
        EXPECT_EQ(settingsOf(scene)["environment.preset"], "sky");
        EXPECT_EQ(settingsOf(scene)["points.size"], "0");
    }
    EXPECT_EQ(settingsOf(composed)["background"], "sky");
    EXPECT_EQ(settingsOf(place)["background"], "color");
    FrameRequest underChosenSky{.scene = place.upload(), .settings = Settings(SettingTexts{{"presentation", "auto"}})};
    underChosenSky.environment = uniformEnvironment(vec3(1));
    EXPECT_EQ(Renderer(device()).describe(underChosenSky)->settings.at("background"), "sky");
}

TEST(GroundShadow, ALiveViewComesToRestOnWhatADumpShowsAndThenDrawsNoMaps) {
    SceneBuilder scene;
    scene.slide(scene.sphere({0, 1, 0}, 1), {0.1, 0, 0});
    FrameRequest request = viewOf(scene.upload(), {0, 4, 6}, dvec3(0), {{"ground", "true"}, {"exposure", "0"}});
    request.time = 5;
    const Values exact = shoot(request, {"ground_shadow"})["ground_shadow"];

    request.exact = false;
    request.time = 1;
    Renderer renderer(device());
    renderer.render(request);
    request.time = 5;
    EXPECT_FALSE(renderer.render(request)().converged);
    EXPECT_EQ(shoot(renderer, request, {"ground_shadow"})["ground_shadow"], exact);
    EXPECT_FALSE(shoot(renderer, request, {}).ran("ground_shadow"));
}

}  // namespace
}  // namespace farframe::render::test
