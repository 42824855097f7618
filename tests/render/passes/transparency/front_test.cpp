#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

const std::vector<std::string> kFrontAndOpaque{"front_depth",       "front_normal", "front_object_id",
                                               "front_material_id", "depth",        "object_id"};

Material veil(float alpha) {
    Material material = pbr(vec3(0.8), 0, 0.5);
    material.alphaMode = AlphaMode::blend;
    material.baseColor.a = alpha;
    return material;
}

class FrontSurfaces : public testing::TestWithParam<std::string> {
protected:
    /// From 5 units before the plane z = 0.
    static Shot look(const SceneBuilder& builder, const std::vector<std::string>& buffers = kFrontAndOpaque) {
        FrameRequest request = viewOf(builder.upload(), {0, 0, 5}, dvec3(0), {{"sun.intensity", "0"}}, {96, 48});
        request.pipeline = GetParam();
        return shoot(request, buffers);
    }

    static void expectFront(const Shot& shot, dvec3 point, uint node) {
        const uvec2 pixel = shot.pixelOf(point);
        EXPECT_EQ(shot["front_object_id"].at(pixel), node + 1);
        EXPECT_EQ(shot["front_material_id"].at(pixel), node + 1);
        EXPECT_NEAR(shot["front_depth"].at(pixel), 5 - point.z, 1e-4);
    }
};

TEST_P(FrontSurfaces, AreTheNearestThatCanBeSeen) {
    SceneBuilder builder;
    const auto plate = [&](dvec3 center, const Material& material) {
        return builder.quad(center, {0, 0, 1}, dvec2(0.35), material);
    };
    Material glass = pbr(vec3(1), 0, 0);
    glass.transmission = 1;
    glass.thickness = 0.1;
    Material fading = veil(1);
    fading.texture(TextureSlot::baseColor) = builder.texture({3, 1}, {uvec4(0), uvec4(3), uvec4(255)});
    const uint wall = builder.quad(dvec3(0), {0, 0, 1}, {3, 1});
    const uint pane = plate({-2, 0, 1}, glass);
    plate({-2, 0, 0.5}, veil(0.5));
    const uint faint = plate({-1, 0, 1}, veil(0.05));
    const uint sticker = plate({0, 0, 1}, fading);
    plate({1, 0, 1}, veil(0));
    plate({2.5, 0, -1}, glass);
    const uint aloft = plate({0, 1.3, 1}, glass);

    const Shot shot = look(builder);
    expectFront(shot, {-2, 0, 1}, pane);
    expectFront(shot, {-1, 0, 1}, faint);
    expectFront(shot, {-0.3, 0, 0}, wall);
    expectFront(shot, {0, 0, 1}, sticker);
    expectFront(shot, {0.24, 0, 1}, sticker);
    expectFront(shot, {1.25, 0, 0}, wall);
    expectFront(shot, {2.1, 0, 0}, wall);
    expectFront(shot, {0, 1.3, 1}, aloft);
    EXPECT_EQ(shot["object_id"].at(shot.pixelOf({-2, 0, 1})), wall + 1);
    EXPECT_NEAR(shot["depth"].at(shot.pixelOf({-2, 0, 1})), 5, 1e-4);

    EXPECT_EQ(shot["front_object_id"].at(0, 0), 0);
    EXPECT_EQ(shot["front_depth"].at(0, 0), INFINITY);
    EXPECT_EQ(shot["front_normal"].rgb({0, 0}), vec3(0));
}

TEST_P(FrontSurfaces, OfGlassAreThoseOfTheSameShapesInStone) {
    const auto shapesOf = [](Material material) {
        SceneBuilder builder;
        builder.sphere({1.2, 0, 0}, 1, material);
        material.texture(TextureSlot::normal) = builder.texture({1, 1}, {{204, 128, 230, 255}});
        builder.quad({-1.2, 0, 0}, {0, 0, 1}, dvec2(1), material);
        return builder;
    };
    const Shot stone = look(shapesOf(lambert())), seeThrough = look(shapesOf(veil(0.5)));
    for (const Shot* shot : {&stone, &seeThrough}) {
        EXPECT_EQ((*shot)["front_depth"], stone["depth"]);
        EXPECT_EQ((*shot)["front_object_id"], stone["object_id"]);
        EXPECT_LT(glm::distance((*shot)["front_normal"].rgb(shot->pixelOf({-1.2, 0, 0})), vec3(0.6, 0, 0.8)), 0.01);
    }
    for (size_t i = 0; i < stone["front_normal"].data.size(); ++i)
        ASSERT_NEAR(seeThrough["front_normal"].data[i], stone["front_normal"].data[i], 0.005);
}

TEST_P(FrontSurfaces, CostNothingUntilTapped) {
    SceneBuilder builder;
    builder.sphere(dvec3(0), 1, veil(0.5));
    const Shot plain = look(builder, {"final"}), tapped = look(builder, {"final", "front_depth"});
    EXPECT_FALSE(plain.ran("front_surfaces"));
    EXPECT_TRUE(tapped.ran("front_surfaces"));
    EXPECT_EQ(plain["final"], tapped["final"]);
}

INSTANTIATE_TEST_SUITE_P(Pipelines, FrontSurfaces, testing::Values("clustered", "classic", "forward"));

}  // namespace
}  // namespace farframe::render::test
