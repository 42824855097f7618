#include <gtest/gtest.h>

#include "render/scene/builtin/kit/gltf_writer.h"
#include "render/scene/builtin/kit/patterns.h"
#include "render/scene/builtin/kit/solids.h"
#include "tests/render/scene/builtin/placed_scene.h"

namespace farframe::render::builtin {
namespace {

/// By the divergence theorem, so it is right only for a closed surface that faces outward.
float enclosedVolume(const Shape& shape) {
    float volume = 0;
    for (size_t i = 0; i < shape.corners.size(); i += 3) {
        volume += dot(shape.corners[i].position, cross(shape.corners[i + 1].position, shape.corners[i + 2].position));
    }
    return volume / 6;
}

TEST(ModellingKit, SolidsAreClosedAndFaceOutward) {
    const vec3 corner(1, 2, 3);
    EXPECT_NEAR(enclosedVolume(block(corner, 2.0F * corner)), 6, 1e-4);
    EXPECT_NEAR(enclosedVolume(block(corner, 2.0F * corner).paired()), 12, 1e-4);
    EXPECT_NEAR(enclosedVolume(bevelledBlock(corner, 2.0F * corner, 0.01)), 6 - 24 * 0.01 * 0.01 / 2, 1e-4);
    EXPECT_NEAR(enclosedVolume(prism(circle(1, 4), 3).moved(corner)), 6, 1e-4);
    EXPECT_NEAR(enclosedVolume(ellipsoid(corner, corner, 64)), 8 * kHalfTurn, 0.15);
    EXPECT_NEAR(enclosedVolume(torus(2, 0.5, 64, 64)), kHalfTurn * kHalfTurn, 0.05);
}

TEST(ModellingKit, ASweepKeepsItsSectionRoundCorners) {
    const Outline square{{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}, {-0.5, -0.5}};
    const Shape frame = sweep(square, {{0, 0, 0}, {4, 0, 0}, {4, 3, 0}, {0, 3, 0}, {0, 0, 0}}, kZ);
    EXPECT_NEAR(enclosedVolume(frame), 5 * 4 - 3 * 2, 1e-4);
}

TEST(ModellingKit, ALoftIsSmoothAcrossItsSeamAndSharpAtCreases) {
    for (const ShapeVertex& corner : lathe({{0, 0}, {1, 0}, {1, 1}, {0, 1}}, 12).corners) {
        if (std::abs(corner.normal.y) > 0.999F) continue;
        EXPECT_LT(distance(corner.normal, corner.position * vec3(1, 0, 1)), 1e-4);
    }
}

TEST(ModellingKit, AnEquilateralArchIsStruckFromItsFeet) {
    for (const vec2 point : pointedArch(1, std::sqrt(3.0F), 5)) {
        EXPECT_NEAR(distance(point, vec2(point.x < 0 ? 1 : -1, 0)), 2, 1e-5);
    }
}

TEST(Patterns, RepeatWithoutASeam) {
    for (const auto pattern : {patterns::ashlar, patterns::dressedStone, patterns::flagstones, patterns::mosaic,
                               patterns::brickwork, patterns::paving, patterns::wetAsphalt, patterns::oak,
                               patterns::hammeredMetal, patterns::weave, patterns::hide}) {
        constexpr float kAlmostOne = 1 - 1e-5F;
        for (int i = 0; i < 97; ++i) {
            const float t = (float(i) + 0.3F) / 97;
            EXPECT_LT(distance(pattern({0, t}).color, pattern({kAlmostOne, t}).color), 0.02);
            EXPECT_LT(distance(pattern({t, 0}).color, pattern({t, kAlmostOne}).color), 0.02);
        }
    }
}

TEST(Painting, ASlopeGivesGltfsNormal) {
    // Rising to the right by 2 in 3 and down the image by 1 in 1, it faces left and up.
    const auto slope = [](vec2 uv) { return Paint{.height = 2 * uv.x + 3 * uv.y}; };
    GltfWriter gltf;
    const uint material = gltf.addMaterial({"slope", gltf.addMaps("slope", paintRelief(8, 3, slope))});
    gltf.place("ground", {{material, ground({0, 0}, {1, 1})}});
    const Scene scene = PlacedScene(gltf.finish("slope", {})).scene;

    const Texture& map = scene.textures[scene.materials[0].texture(TextureSlot::normal)->texture];
    const vec3 expected = normalize(vec3(-2, 3, 3));
    for (int axis = 0; axis < 3; ++axis)
        EXPECT_NEAR(float(map.mips[0][4 * (3 * 8 + 3) + axis]) / 127.5 - 1, expected[axis], 0.01);
}

}  // namespace
}  // namespace farframe::render::builtin
