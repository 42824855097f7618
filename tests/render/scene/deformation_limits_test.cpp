// Joints and morph weights are bound whole, so a device's largest binding limits them.

#include "tests/render/support/errors.h"
#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr uint kBoundBytes = 256 << 10;

class DeformationLimits : public testing::Test {
protected:
    /// Of the middle of the view, from 3 above.
    float depthOf(const Scene& scene) const {
        Renderer renderer(small);
        FrameRequest request = viewOf(render::upload(small, scene), {0, 3, 0}, dvec3(0));
        request.camera.up = {0, 0, -1};
        const Shot shot = shoot(renderer, request, {"depth"});
        return shot["depth"].at(shot.pixelOf(dvec3(0)));
    }

    const std::shared_ptr<gpu::Device> small = gpu::openDevice({.validation = true, .mostBoundBytes = kBoundBytes});
};

TEST_F(DeformationLimits, TheLastJointThatFitsMovesItsVertices) {
    constexpr uint kMost = kBoundBytes / sizeof(glm::mat3x4);
    Primitive quad = quadShape();
    quad.jointSets = {Array<JointWeights>(quad.positions.size(), {uvec4(kMost - 1), {1, 0, 0, 0}})};
    SceneBuilder builder;
    const uint node = builder.add(quad, lambert());
    builder.scene.nodes[node].skin = 0;
    Skin& skin = builder.scene.skins.emplace_back(Skin{std::vector(kMost, node), std::vector(kMost, mat4(1))});
    skin.jointFromMeshes.back()[3].y = 1;
    EXPECT_FLOAT_EQ(depthOf(builder.scene), 2);

    skin.joints.push_back(node);
    skin.jointFromMeshes.emplace_back(1);
    EXPECT_TRUE(failsWith([&] { depthOf(builder.scene); }, fmt::format("over {} joints", kMost)));
}

TEST_F(DeformationLimits, SoDoesTheLastMorphWeight) {
    constexpr uint kTargets = 1024, kMost = kBoundBytes / sizeof(float);
    Primitive quad = quadShape();
    quad.morphTargets.assign(kTargets, {.positions = Array<vec3>(quad.positions.size(), vec3(0, 1, 0))});
    SceneBuilder builder;
    builder.add(quad, lambert());
    builder.scene.nodes[0].morphWeights.resize(kTargets);
    const Node copy = builder.scene.nodes[0];
    while (builder.scene.nodes.size() < kMost / kTargets) builder.add(copy);
    builder.scene.nodes.back().morphWeights.back() = 1;
    EXPECT_FLOAT_EQ(depthOf(builder.scene), 2);

    builder.add(copy);
    EXPECT_TRUE(failsWith([&] { depthOf(builder.scene); }, fmt::format("over {} morph weights", kMost)));
}

}  // namespace
}  // namespace farframe::render::test
