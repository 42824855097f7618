#include <algorithm>

#include "render/scene/import/blocks.h"
#include "render/scene/import/prepare_meshes.h"
#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

/// Six times the volume that triangles enclose around the origin. A crack or a lost triangle would change it.
double enclosedBy(const Primitive& primitive, std::span<const uint> indices) {
    double sum = 0;
    for (size_t i = 0; i < indices.size(); i += 3) {
        const auto corner = [&](size_t n) { return dvec3(primitive.positions[indices[i + n]]); };
        sum += glm::determinant(dmat3(corner(0), corner(1), corner(2)));
    }
    return sum;
}

TEST(HugeMeshes, ComeApartIntoEvenBlocksWhoseLevelsStillMeet) {
    SceneBuilder builder;
    builder.add(sphereShape(356), lambert());
    const Primitive whole = builder.scene.meshes[0].primitives[0];
    gltf::prepareMeshes(builder.scene, {});

    const std::vector<Primitive>& blocks = builder.scene.meshes[0].primitives;
    ASSERT_EQ(blocks.size(), 256);
    size_t indices = 0, coarseIndices = 0;
    double full = 0, coarse = 0;
    for (const Primitive& block : blocks) {
        EXPECT_LT(block.indices.size(), whole.indices.size() / 128);
        EXPECT_EQ(block.normals, block.positions);
        const Array<uint>& level = block.coarserLevels.empty() ? block.indices : block.coarserLevels[0].indices;
        indices += block.indices.size();
        coarseIndices += level.size();
        full += enclosedBy(block, block.indices);
        coarse += enclosedBy(block, level);
    }
    EXPECT_EQ(indices, whole.indices.size());
    EXPECT_LT(coarseIndices, 0.3 * indices);
    EXPECT_NEAR(full, enclosedBy(whole, whole.indices), 1e-9);
    EXPECT_NEAR(coarse / full, 1, 5e-4);
}

TEST(HugeMeshes, WhatLiesInOnePlaceIsCutAllTheSame) {
    const Primitive heap{.topology = Topology::lines, .positions = {vec3(0), vec3(1)}, .indices = Array<uint>(2000, 1)};
    const std::vector<Primitive> blocks = gltf::cutIntoBlocks(heap, 100);
    ASSERT_EQ(blocks.size(), 5);
    for (const Primitive& block : blocks) {
        EXPECT_EQ(block.indices, Array<uint>(400, 0));
        EXPECT_EQ(block.positions, Array<vec3>{vec3(1)});
    }
}

TEST(HugeMeshes, ACrowdedSceneGetsNoParts) {
    SceneBuilder builder;
    builder.add(sphereShape(40), lambert());
    Scene crowded = builder.scene;
    crowded.meshes.push_back({.primitives = std::vector(500, quadShape())});
    crowded.nodes.push_back({.mesh = 1, .instances = std::vector(1000, mat4(1))});
    gltf::prepareMeshes(builder.scene, {});
    gltf::prepareMeshes(crowded, {});
    EXPECT_GT(builder.scene.meshes[0].primitives.size(), 1);
    EXPECT_EQ(crowded.meshes[0].primitives.size(), 1);
}

}  // namespace
}  // namespace farframe::render::test
