#include "tests/render/passes/lamp_scenes.h"

namespace farframe::render::test {
namespace {

/// A slab that scatters at Z < 0 and a plain one at Z > 0, under a roof whose shadow covers X < 0.
Shot shootShadowEdge(float share) {
    Material skin = lambert({0.8F, 0.5F, 0.4F});
    skin.subsurface = share;
    SceneBuilder builder;
    builder.quad({0, 0, -1}, {0, 1, 0}, {2, 1}, skin);
    builder.quad({0, 0, 1}, {0, 1, 0}, {2, 1});
    builder.quad({-2, 6, 0}, {0, 1, 0}, {2, 3});
    const SettingTexts settings{{"sun.direction", "0,1,0"}, {"sun.intensity", "3"}, {"subsurface.radius", "0.4"}};
    return shoot(lampLitView(builder, {0, 3, 0.01}, dvec3(0), settings),
                 {"local_diffuse@local_light", "local_diffuse"});
}

vec3 scatteredInto(const Shot& shot, uvec2 pixel) {
    return shot["local_diffuse"].rgb(pixel) - shot["local_diffuse@local_light"].rgb(pixel);
}

TEST(Subsurface, CarriesLightIntoShadowAndRedFarthest) {
    const Shot shot = shootShadowEdge(1);
    const vec3 inShadow = scatteredInto(shot, shot.pixelOf({-0.1, 0, -0.6}));
    EXPECT_GT(inShadow.r, 0.1);
    EXPECT_GT(inShadow.r, 2 * inShadow.g);
    EXPECT_GT(inShadow.g, inShadow.b);
    for (const double x : {-0.6, 0.6}) EXPECT_NEAR(scatteredInto(shot, shot.pixelOf({x, 0, -0.6})).r, 0, 0.002);

    const Shot half = shootShadowEdge(0.5F);
    EXPECT_NEAR(scatteredInto(half, half.pixelOf({-0.1, 0, -0.6})).r, inShadow.r / 2, 0.002);
}

TEST(Subsurface, KeepsTheLightsSumAndLeavesOtherMaterialsAlone) {
    const Shot shot = shootShadowEdge(1);
    vec3 gained(0);
    float moved = 0;
    for (const uvec2 pixel : everyPixelOf(shot)) {
        const vec3 change = scatteredInto(shot, pixel);
        if (floorPointAt(shot, pixel).z > 0.02) {
            ASSERT_EQ(change, vec3(0));
        }
        gained += change;
        moved += std::abs(change.r);
    }
    EXPECT_GT(moved, 100);
    for (int channel = 0; channel < 3; ++channel) EXPECT_NEAR(gained[channel], 0, 0.03 * moved);
}

}  // namespace
}  // namespace farframe::render::test
