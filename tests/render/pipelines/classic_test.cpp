#include <algorithm>
#include <glm/gtc/constants.hpp>

#include "tests/render/passes/lamp_scenes.h"

namespace farframe::render::test {
namespace {

constexpr float kByte = 1.0F / 255;

/// Unless `settings` says otherwise, only the scene's point and spot lights shine.
FrameRequest classicView(const SceneBuilder& builder, dvec3 eye, dvec3 target, const SettingTexts& settings = {}) {
    FrameRequest request = lampLitView(builder, eye, target, settings);
    request.pipeline = "classic";
    return request;
}

/// On the floor, N.V is 1/2 at every pixel.
FrameRequest slantedClassicView(const SceneBuilder& builder, const SettingTexts& settings = {}) {
    FrameRequest request = classicView(builder, {0, 5, 5 * std::sqrt(3.0)}, dvec3(0), settings);
    request.camera.lens = Orthographic{6};
    return request;
}

Material materialOfKind(SurfaceKind kind, float subsurface = 0.5F, float roughness = 0.5F) {
    Material material = pbr({0.8F, 0.6F, 0.4F}, 0, roughness);
    material.surface = kind;
    material.subsurface = subsurface;
    return material;
}

/// Within `tolerance` in each channel.
testing::AssertionResult channelsAre(const Values& values, uvec2 pixel, vec4 expected, float tolerance) {
    for (uint channel = 0; channel < values.channels; ++channel) {
        const float value = values.at(pixel, channel);
        if (!(std::abs(value - expected[static_cast<int>(channel)]) <= tolerance)) {
            return testing::AssertionFailure()
                   << "channel " << channel << " is " << value << ", not " << expected[static_cast<int>(channel)];
        }
    }
    return testing::AssertionSuccess();
}

TEST(ClassicGBuffer, EachChannelHoldsItsFormula) {
    const vec3 color(0.8F, 0.4F, 0.2F);
    const vec3 emissive(12, 3, 0.5F);
    const vec3 tilted = glm::normalize(vec3(0.3F, 1, 0.2F));
    Primitive painted = quadShape();
    painted.colors.assign(4, vec4(0.5F, 1, 1, 0.6F));
    Material glowing = pbr(color, 0, 0.25F);
    glowing.emissive = emissive;
    SceneBuilder builder;
    builder.add(painted, glowing, {.translation = {-2, 0, 0}});
    builder.quad({2, 0, 0}, tilted, {1, 1}, pbr(color, 1, 0.25F));
    const Shot shot = shoot(
        slantedClassicView(
            builder, {{"classic.ao_level", "0.5"}, {"classic.fresnel_level", "3"}, {"classic.fresnel_exponent", "2"}}),
        {"gbuffer_normal", "gbuffer_albedo", "gbuffer_specular", "gbuffer_ambient", "normal", "base_color"});

    const uvec2 plastic = shot.pixelOf({-2, 0, 0});
    const float fresnel = 3 * 0.5F * 0.5F;
    EXPECT_TRUE(channelsAre(shot["gbuffer_normal"], plastic, {0, 1, 0, 0}, 1e-5F));
    EXPECT_TRUE(channelsAre(shot["gbuffer_albedo"], plastic, {0.4F, 0.4F, 0.2F, 0.6F * 0.5F}, kByte));
    EXPECT_TRUE(channelsAre(shot["gbuffer_specular"], plastic, {vec3(0.04F * 0.75F * fresnel), fresnel}, kByte / 2));
    const vec3 light = shot["gbuffer_ambient"].rgb(plastic) * std::exp2(shot["gbuffer_ambient"].at(plastic, 3));
    EXPECT_LT(glm::distance(light / emissive, vec3(1)), 0.02);

    const uvec2 metal = shot.pixelOf({2, 0, 0});
    const float metalFresnel = 3 * std::pow(1 - glm::dot(tilted, vec3(0, 0.5F, std::sqrt(0.75F))), 2.0F);
    EXPECT_TRUE(channelsAre(shot["gbuffer_normal"], metal, {tilted, 0}, 1.01F * kByte));
    EXPECT_TRUE(channelsAre(shot["gbuffer_albedo"], metal, {0.3F * color, 0.5F}, kByte));
    EXPECT_TRUE(channelsAre(shot["gbuffer_specular"], metal, {color * 0.75F * metalFresnel, metalFresnel}, kByte));
    EXPECT_TRUE(channelsAre(shot["base_color"], metal, {color, 0}, kByte));

    EXPECT_TRUE(channelsAre(shot["normal"], {0, 0}, vec4(0), 1e-6F));
    for (const BufferInfo& buffer : shot.frame.description->layout.buffers) {
        EXPECT_TRUE(!buffer.name.starts_with("gbuffer_") || buffer.format.starts_with("RGBA8")) << buffer.format;
    }
}

TEST(ClassicGBuffer, AmbientLightKeepsItsPrecisionAtAnyBrightness) {
    const vec3 color(0.8F, 0.4F, 0.2F);
    SceneBuilder builder;
    builder.floor(3, lambert(color));
    for (const float radiance : {0.002F, 1.0F, 900.0F}) {
        FrameRequest request = slantedClassicView(
            builder, {{"environment.intensity", std::to_string(radiance)}, {"classic.ao_level", "0.5"}});
        request.environment = uniformEnvironment(vec3(1));
        const Shot shot = shoot(request, {"hdr@ambient"});
        EXPECT_TRUE(
            channelsAre(shot["hdr@ambient"], shot.pixelOf(dvec3(0)), {color * radiance * 0.5F, 0}, 0.01F * radiance));
    }
}

/// Squares of side 1 along X, one unit apart from X = -3.5 on.
struct ClassSamples : SceneBuilder {
    ClassSamples() {
        Primitive morphed = quadShape();
        morphed.morphTargets.push_back({.positions = std::vector<vec3>(4, vec3(0, 1, 0))});
        const auto place = [&](const Primitive& shape, const Material& material) {
            return add(shape, material, {.translation = at(scene.nodes.size()), .scale = dvec3(0.5)});
        };
        place(quadShape(), materialOfKind(SurfaceKind::standard));
        place(morphed, lambert());
        place(morphed, materialOfKind(SurfaceKind::hair));
        place(morphed, materialOfKind(SurfaceKind::skin));
        place(quadShape(), materialOfKind(SurfaceKind::leather));
        place(quadShape(), materialOfKind(SurfaceKind::wax));
        place(quadShape(), materialOfKind(SurfaceKind::wax, 1, 0.1F));
        scene.nodes[place(morphed, lambert())].shadowRole = ShadowRole::minorCharacter;
    }

    static dvec3 at(size_t index) { return {static_cast<double>(index) - 3.5, 0, 0}; }

    static std::vector<float> row(const Shot& shot, const std::string& address, uint channel = 0) {
        std::vector<float> values(8);
        for (size_t i = 0; i < values.size(); ++i) values[i] = shot[address].at(shot.pixelOf(at(i)), channel);
        return values;
    }
};

TEST(ClassicGBuffer, OnlyHairAndWaxHaveASubsurfaceTermAndHairsNormalLeansAlongTheStrand) {
    const Shot shot = shoot(slantedClassicView(ClassSamples(), {{"classic.hair_shift", "0.75"}}), {"gbuffer_normal"});
    const std::vector<float> expected{0, 0, 0.5, 0, 0, 0.5, 1, 0};
    const std::vector<float> terms = ClassSamples::row(shot, "gbuffer_normal", 3);
    for (size_t i = 0; i < terms.size(); ++i) EXPECT_NEAR(terms[i], expected[i], kByte) << i;
    EXPECT_TRUE(channelsAre(shot["gbuffer_normal"], shot.pixelOf(ClassSamples::at(2)), {0, 0.8F, 0.6F, 0.5F}, kByte));
    EXPECT_TRUE(channelsAre(shot["gbuffer_normal"], shot.pixelOf(ClassSamples::at(3)), {0, 1, 0, 0}, kByte));
}

TEST(ClassicStencil, HoldsEachClassBesideTheReceiverTypeAndOutlastsTheShadows) {
    ClassSamples samples;
    samples.scene.nodes[3].shadowRole = ShadowRole::bakedReceiver;
    samples.scene.nodes[5].shadowRole = ShadowRole::background;
    samples.quad({0, 3, -2}, {0, 1, 0}, {2, 0.3});
    samples.quad({0, 0, 3}, {0, 1, 0}, {1, 1}, {.transmission = 1});
    const SettingTexts settings{{"sun.intensity", "3"}, {"sun.direction", "0,3,-2"}};
    const Shot shot = shoot(slantedClassicView(samples, settings), {"stencil@depth_prepass", "stencil", "sun_shadow"});
    EXPECT_EQ(ClassSamples::row(shot, "stencil"), (std::vector<float>{4, 85, 86, 86 + 8, 86, 21 + 32, 133, 4}));
    EXPECT_EQ(ClassSamples::row(shot, "sun_shadow"), (std::vector<float>{1, 1, 0, 0, 0, 0, 1, 1}));
    EXPECT_EQ(shot["stencil"].at(shot.pixelOf({0, 0, 3})), 133);
    EXPECT_EQ(shot["stencil"].at(0, 0), 0);
    EXPECT_EQ(shot["stencil"], shot["stencil@depth_prepass"]);

    const std::vector<BufferInfo>& buffers = shot.frame.description->layout.buffers;
    const Field& field = std::ranges::find(buffers, "stencil", &BufferInfo::name)->meaning.fields.at(0);
    for (const float value : shot["stencil"].data)
        ASSERT_TRUE(field.legend.contains(static_cast<uint>(value))) << value;
}

TEST(ClassicStencil, GlassAndBloodMarkOnlyPlainSurfaces) {
    const auto under = [](const Material& material, bool isDecal) {
        ClassSamples samples;
        const uint cover = samples.quad({0, 0.1, 0}, {0, 1, 0}, {4, 1}, material);
        if (isDecal) samples.scene.nodes[cover].decalDepth = 0.2F;
        return shoot(slantedClassicView(samples), {"stencil", "depth", "gbuffer_albedo"});
    };
    const std::vector<float> marked{133, 85, 86, 86, 86, 21, 133, 133};
    const Shot glass = under({.transmission = 1}, false);
    const Shot blood = under(pbr({1, 0, 0}, 0, 0.1F), true);
    const Shot paint = under(pbr({1, 0, 0}, 0, 0.9F), true);
    EXPECT_EQ(ClassSamples::row(glass, "stencil"), marked);
    EXPECT_EQ(ClassSamples::row(blood, "stencil"), marked);
    EXPECT_EQ(ClassSamples::row(paint, "stencil").front(), 4);
    EXPECT_NEAR(ClassSamples::row(glass, "depth").front(), ClassSamples::row(paint, "depth").front(), 1e-4);
    EXPECT_EQ(ClassSamples::row(paint, "gbuffer_albedo", 1).front(), 0);
    EXPECT_EQ(ClassSamples::row(paint, "gbuffer_albedo", 1).at(1), 1);
}

TEST(ClassicPrepass, BringsOverdrawToOneAndKeepsHolesOpen) {
    SceneBuilder builder;
    Material holed = lambert({1, 0, 0});
    holed.alphaMode = AlphaMode::mask;
    holed.texture(TextureSlot::baseColor) = builder.texture({2, 1}, {{255, 255, 255, 255}, {255, 255, 255, 0}});
    const uint back = builder.quad({0, 0, -2}, {0, 0, 1}, {3, 3});
    for (const double x : {-1.5, 0.0, 1.5}) builder.sphere({x, 1, -1 + x / 4}, 0.9);
    const uint front = builder.quad({0, -1, 1}, {0, 0, 1}, {1, 1}, holed);
    const Shot shot = shoot(classicView(builder, {0, 0, 9}, dvec3(0)),
                            {"overdraw", "overdraw_without_prepass", "depth", "object_id"});
    for (const uvec2 pixel : everyPixelOf(shot)) {
        ASSERT_EQ(shot["overdraw"].at(pixel), std::isinf(shot["depth"].at(pixel)) ? 0 : 1);
    }
    EXPECT_EQ(std::ranges::max(shot["overdraw_without_prepass"].data), 3);
    for (const auto& [x, node, depth] : {std::tuple(-0.5, front, 8), {0.5, back, 11}}) {
        EXPECT_EQ(shot["object_id"].at(shot.pixelOf({x, -1, 1})), node + 1);
        EXPECT_NEAR(shot["depth"].at(shot.pixelOf({x, -1, 1})), depth, 1e-3);
    }
}

TEST(ClassicLighting, TheSunGivesLambertAndBlinnPhong) {
    SceneBuilder builder;
    builder.floor(3, pbr(vec3(0.5F), 0, 0.2F));
    const Shot shot =
        shoot(slantedClassicView(
                  builder, {{"sun.intensity", "2"}, {"sun.direction", "0,1,-1"}, {"classic.specular_power", "16"}}),
              {"hdr"});
    // The eye is 60 degrees to one side of the normal and the sun 45 to the other.
    const double specular = 0.04 * 0.8 * std::sqrt(0.5);
    const double highlight = 3 * specular * std::pow(std::cos(glm::radians(7.5)), 16) * (16 + 8) / 8;
    EXPECT_NEAR(shot["hdr"].at(shot.pixelOf(dvec3(0))), 2 * std::sqrt(0.5) * (0.5 + highlight) / glm::pi<double>(),
                0.003);
}

TEST(ClassicLighting, TheMainLightingLeavesHairSkinAndLeatherToTheirOwnPasses) {
    ClassSamples samples;
    samples.light({.intensity = 30}, {0, 3, 0});
    const Shot shot = shoot(slantedClassicView(samples, {{"sun.intensity", "3"}, {"environment.intensity", "1"}}),
                            {"stencil", "object_id", "hdr@ambient", "hdr@sun_light", "hdr@light_volumes", "hdr@hair",
                             "hdr@skin", "hdr@wax"});
    // Each pass, with the nodes that it must change. It must leave every other pixel as it was.
    const std::vector<std::pair<std::string, std::vector<float>>> passes{{"sun_light", {0, 1, 5, 6, 7}},
                                                                         {"light_volumes", {0, 1, 5, 6, 7}},
                                                                         {"hair", {2}},
                                                                         {"skin", {3, 4}},
                                                                         {"wax", {5, 6}}};
    std::string before = "ambient";
    for (const auto& [pass, nodes] : passes) {
        for (const uvec2 pixel : everyPixelOf(shot)) {
            const vec3 added = shot["hdr@" + pass].rgb(pixel) - shot["hdr@" + before].rgb(pixel);
            const bool owned = std::ranges::count(nodes, shot["object_id"].at(pixel) - 1) != 0;
            ASSERT_TRUE(owned ? added.r > 0.01 : added == vec3(0)) << pass << " at " << pixel.x << ',' << pixel.y;
        }
        before = pass;
    }
}

TEST(ClassicLighting, HairsHighlightIsABandAcrossItsStrands) {
    Material hair = materialOfKind(SurfaceKind::hair, 0);
    hair.baseColor = {0, 0, 0, 1};
    SceneBuilder builder;
    builder.floor(3, hair);
    // For each unit of N.L. The strands run along Z, and the eye is straight above.
    const auto highlight = [&](const char* toSun, const char* shift) {
        FrameRequest request =
            classicView(builder, {0, 5, 0.001}, dvec3(0),
                        {{"sun.intensity", "3"}, {"sun.direction", toSun}, {"classic.hair_shift", shift}});
        request.camera.lens = Orthographic{6};
        const Shot shot = shoot(request, {"hdr"});
        return shot["hdr"].at(shot.pixelOf(dvec3(0)));
    };
    const float peak = highlight("0,1,0", "0");
    EXPECT_GT(peak, 0.1);
    EXPECT_NEAR(highlight("4,3,0", "0") / 0.6, peak, 0.01 * peak);
    EXPECT_LT(highlight("0,3,4", "0") / 0.6, 0.01 * peak);
    // A normal that leans by atan(1/2) is halfway between the eye and this sun.
    EXPECT_NEAR(highlight("0,3,4", "0.5") / std::cos(std::atan(0.5)), peak, 0.02 * peak);
}

TEST(ClassicLighting, WaxGlowsWithALightBehindItAndSkinReddensPastTheTerminator) {
    SceneBuilder builder;
    builder.quad({-2, 0, 0}, {0, 1, 0}, {1, 1}, materialOfKind(SurfaceKind::wax));
    builder.quad({2, 0, 0}, {0, 1, 0}, {1, 1}, materialOfKind(SurfaceKind::skin, 1));
    builder.light({.intensity = 4, .range = 100}, {-2, -2, 0});
    const Shot shot = shoot(slantedClassicView(builder, {{"lights.shadows", "0"}}), {"hdr"});
    // Albedo squared x the term x irradiance x (0.6 + 0.8 (L.-V)^4) / pi.
    EXPECT_NEAR(shot["hdr"].at(shot.pixelOf({-2, 0, 0})), 0.64 * 0.5 * (0.6 + 0.8 / 16) / glm::pi<double>(), 0.003);
    const vec3 skin = shot["hdr"].rgb(shot.pixelOf({2, 0, 0}));
    EXPECT_NEAR(skin.r, 0.8 * 0.2 * (0.8 - std::sqrt(0.2)) / 1.8 / glm::pi<double>(), 0.001);
    EXPECT_EQ(skin.g, 0);
}

TEST(ClassicLightVolumes, LoseNothingFromOutsideInsideOrOnTheirSurface) {
    const std::vector<Lamp> lamps{
        {{.intensity = 20, .range = 3}, {0, 1, 0}},
        {{.type = LightType::spot, .intensity = 200, .range = 5, .innerConeAngle = 0.55F, .outerConeAngle = 0.6F},
         {-1, 3, 1},
         {0.3, -1, -1}},
        {{.type = LightType::spot, .intensity = 20, .range = 4, .innerConeAngle = 1.5F, .outerConeAngle = 1.57F},
         {1, 1, -1},
         {1, -0.2, 0}}};
    const SceneBuilder builder = floorUnder(lamps, 6);
    for (const dvec3 eye :
         {dvec3(0, 9, 9), dvec3(0, 1, 0.01), dvec3(-0.7, 2, 0.5), dvec3(0, 1, 3), dvec3(0, 1, 3.2), dvec3(0, 1, 3.4)}) {
        SCOPED_TRACE(testing::Message() << eye.x << ',' << eye.y << ',' << eye.z);
        expectAnalyticFloor(classicView(builder, eye, {0, 0, -1}, {{"lights.shadows", "0"}}), lamps);
    }
    FrameRequest flat = classicView(builder, {0, 1, 1}, dvec3(0), {{"lights.shadows", "0"}});
    flat.camera.lens = Orthographic{8};
    expectAnalyticFloor(flat, lamps);
}

TEST(ClassicLightVolumes, HaveShadowsAndNeverOverflow) {
    SceneBuilder builder = floorUnder({{{.intensity = 10}, {0, 2, 0}}}, 6);
    builder.box({0, 1, -0.75}, {0.4, 0.05, 0.2});
    const Shot shot = shoot(slantedClassicView(builder), {"hdr"});
    EXPECT_EQ(shot["hdr"].at(shot.pixelOf({0, 0, -1.5})), 0);
    EXPECT_NEAR(shot["hdr"].at(shot.pixelOf({0, 0, 1.5})), 10 * 0.8 / 6.25 / glm::pi<double>(), 0.03);

    const SceneBuilder blinding = floorUnder(std::vector<Lamp>(5, {{.intensity = 1e9F}, {0, 2, 0}}), 6);
    EXPECT_NEAR(std::ranges::max(shoot(slantedClassicView(blinding, {{"lights.unit", "1"}}), {"hdr"})["hdr"].data),
                65000, 500);
}

TEST(ClassicVelocity, EqualsTheProjectedMovement) {
    SceneBuilder builder;
    builder.floor(6);
    builder.slide(builder.quad({0, 1, 0}, {0, 0, 1}, {1, 0.5}), {2, 0, 0});
    FrameRequest request = classicView(builder, {0, 3, 6}, dvec3(0));
    Renderer renderer(device());
    const Shot before = shoot(renderer, request, {"motion"});
    EXPECT_EQ(std::ranges::max(before["motion"].data), 0);
    request.time = 0.1;
    request.camera.eye = dvec3(-0.2, 3.1, 6);
    const Shot now = shoot(renderer, request, {"motion"});
    for (const auto& [point, step] : {std::pair(dvec3(1, 0, 2), dvec3(0)), {dvec3(0.2, 1, 0), dvec3(0.2, 0, 0)}}) {
        const vec2 expected = before.project(point - step) - now.project(point);
        EXPECT_GT(glm::length(expected), 0.5);
        EXPECT_TRUE(channelsAre(now["motion"], now.pixelOf(point), {expected, 0, 0}, 0.05F));
    }
}

}  // namespace
}  // namespace farframe::render::test
