#include "render/scene/rays/lightmap.h"

#include <numbers>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

/// Squares side by side in a lightmap.
struct LightmappedSquares {
    static constexpr uint kChart = 18;
    static constexpr uvec2 kSize{6 * kChart, kChart};

    SceneBuilder builder;
    uint count = 0;

    /// Of `uv` on square `index`, in texels.
    static vec2 placeOf(uint index, vec2 uv) { return vec2(index * kChart, 0) + 1.0F + uv * float{kChart - 2}; }

    void add(dvec3 center, dvec3 normal, Material material) {
        Primitive shape = quadShape();
        for (const vec2 uv : shape.uv0) shape.uv1.push_back(placeOf(count, uv) / vec2(kSize));
        material.texture(TextureSlot::lightmap) = builder.texture({1, 1}, {uvec4(255)});
        builder.add(shape, material, {center, upTo(normal)});
        ++count;
    }

    static vec3 read(const std::vector<vec3>& lightmap, uint index, vec2 uv) {
        const uvec2 texel = placeOf(index, uv);
        return lightmap[texel.y * kSize.x + texel.x];
    }
};

TEST(Lightmap, AFloorBesideASunlitWallGetsBothFormFactors) {
    LightmappedSquares squares;
    squares.add(dvec3(0), {0, 1, 0}, lambert(vec3(0)));
    squares.add({0, 1, -1}, {0, 0, 1}, lambert({0.8F, 0, 0}));
    squares.builder.light({.type = LightType::directional, .intensity = std::numbers::pi_v<float>}, dvec3(0),
                          {0, -1e-6, -1});
    const std::vector<vec3> lightmap = bakeLightmap(squares.builder.scene, {LightmappedSquares::kSize, {0, 0, 1}});

    for (const float row : {4.5F, 8.5F, 12.5F}) {
        // Lambert's contour integral around a wall that is 2 wide and 2 high.
        const double distance = row / 8;
        const double slant = std::hypot(distance, 2);
        const double wall = (std::atan(1 / distance) - distance / slant * std::atan(1 / slant)) / std::numbers::pi;
        const vec3 light = LightmappedSquares::read(lightmap, 0, {0.5F, row / 16});
        EXPECT_NEAR(light.r, 0.8 * wall, 0.01) << distance;
        EXPECT_NEAR(light.b, 1 - wall, 0.012) << distance;
    }
}

TEST(Lightmap, AGlowingBoxSumsItsBouncesAndKeepsTheSkyOut) {
    Material glowing = lambert(vec3(0.5F));
    glowing.emissive = vec3(0.3F, 0, 0);
    LightmappedSquares squares;
    for (const dvec3 out : {dvec3(1, 0, 0), dvec3(0, 1, 0), dvec3(0, 0, 1)}) {
        squares.add(out, -out, glowing);
        squares.add(-out, out, glowing);
    }
    const std::vector<vec3> lightmap =
        bakeLightmap(squares.builder.scene, {LightmappedSquares::kSize, vec3(1), vec3(1)});
    for (const vec3 light : lightmap) {
        EXPECT_NEAR(light.r, 0.3 / (1 - 0.5), 0.01);
        ASSERT_LT(light.g, 1e-3);
    }
}

}  // namespace
}  // namespace farframe::render::test
