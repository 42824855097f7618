// Scenes at the edge of a device whose limits are lowered have to look as they do on the real one.

#include <glm/ext/matrix_transform.hpp>

#include "render/scene/gpu/scene_layout.h"
#include "tests/render/support/errors.h"
#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr uint kSmallBinding = 256 << 10;
constexpr uint kFewGroups = 64;

class DeviceLimits : public testing::Test {
protected:
    static void SetUpTestSuite() {
        small = gpu::openDevice({.validation = true, .mostBoundBytes = kSmallBinding, .mostWorkGroups = kFewGroups});
    }
    static void TearDownTestSuite() { small.reset(); }

    /// Gives what the small device drew.
    static Shot expectSameOnBoth(const Scene& scene, const std::vector<std::string>& addresses = {"depth"}) {
        FrameRequest request = viewOf(upload(scene), {1, 2, 6}, dvec3(0),
                                      {{"environment.intensity", "0"}, {"sun.intensity", "0"}, {"quality", "low"}});
        const Shot expected = shoot(request, addresses);
        request.scene = render::upload(small, scene);
        Renderer renderer(small);
        Shot shot = shoot(renderer, request, addresses);
        for (const std::string& address : addresses) EXPECT_EQ(shot[address], expected[address]) << address;
        return shot;
    }

    static inline std::shared_ptr<gpu::Device> small;
};

/// On a wall of 50 columns around the origin.
dvec3 placeOnWall(uint index) {
    return 0.08 * (dvec3(index % 50, index / 50, 0) - dvec3(25, 15, 0));
}

TEST_F(DeviceLimits, OccludersThatDoNotFitAreLeftOut) {
    SceneBuilder builder;
    builder.box({0, 0, -1}, {3, 3, 0.1});
    builder.box({0, 0, -3}, dvec3(0.1));
    // Each has some 200 edges as an occluder, of 52 bytes; and their vertices fill several pools.
    for (uint i = 0; i < 150; ++i)
        builder.add(sphereShape(8), lambert(), {.translation = placeOnWall(7 * i), .scale = dvec3(0.3)});
    const Shot shot = expectSameOnBoth(builder.scene, {"depth", "normal"});
    EXPECT_EQ(shot.frame.statistics.at("draw_arguments.draws"), 151) << "the wall still hides the box";
    EXPECT_GT(render::upload(small, builder.scene)->geometry().pools.size(), 2);
}

TEST_F(DeviceLimits, MoreBatchesThanOneRowOfWorkGroupsAreAllDrawn) {
    constexpr uint kCount = 2 * kFewGroups + 3;
    SceneBuilder builder;
    for (uint i = 0; i < kCount; ++i) builder.slide(builder.box(placeOnWall(11 * i), dvec3(0.03)), vec3(1));
    // Whatever moves in a scene that animates a mirroring has a batch of its own.
    builder.scene.clips[0].channels.push_back(
        {.property = AnimatedProperty::scale, .times = {0, 10}, .values = {0.03F, 0.03F, 0.03F, -1, 1, 1}});
    const Shot shot = expectSameOnBoth(builder.scene, {"depth", "draw_arguments_counts"});
    EXPECT_EQ(shot["draw_arguments_counts"].size.y, kCount);
    EXPECT_EQ(shot.frame.statistics.at("draw_arguments.draws"), kCount);
}

TEST_F(DeviceLimits, DeformationIsCutToWhatOneDispatchCanBind) {
    constexpr uint kTargets = 5, kNodes = 3;
    Primitive ball = sphereShape(48);
    for (uint target = 0; target < kTargets; ++target)
        ball.morphTargets.push_back({.positions = Array<vec3>(ball.positions.size(), vec3(0, target, 0))});
    ball.jointSets = {Array<JointWeights>(ball.positions.size(), {.weights = {1, 0, 0, 0}})};
    ASSERT_GT(ball.positions.size() * kTargets * sizeof(MorphDelta), 3 * kSmallBinding);

    SceneBuilder builder;
    builder.add(ball, lambert());
    builder.scene.subscenes[0].roots.clear();
    for (uint i = 0; i < kNodes; ++i) {
        const uint joint = builder.add({.transform = {.translation = {2.0 * i - 2, 0, 0}}});
        builder.scene.skins.push_back({{joint}, {mat4(1)}});
        builder.add({.mesh = 0, .skin = i, .morphWeights = {0, 0.1F, 0, 0, -0.025F}});
    }
    const Values positions =
        expectSameOnBoth(builder.scene, {"depth", "normal", "deformed_positions"})["deformed_positions"];
    ASSERT_EQ(positions.size.y, kNodes * ball.positions.size());
    float worst = 0;
    for (uint row = 0; row < positions.size.y; ++row) {
        const uint node = row / ball.positions.size();
        const vec3 expected = ball.positions[row % ball.positions.size()] + vec3(2.0 * node - 2, 0, 0);
        worst = std::max(
            worst, glm::distance(vec3(positions.at(0, row), positions.at(1, row), positions.at(2, row)), expected));
    }
    EXPECT_LT(worst, 1e-5);
}

TEST_F(DeviceLimits, ManySmallDeformersTakeSeveralDispatches) {
    Primitive box = boxShape();
    box.morphTargets = {{.positions = box.positions}};
    SceneBuilder builder;
    builder.add(box, lambert(), {.scale = dvec3(0.01)});
    for (uint i = 0; i < 3 * kFewGroups; ++i)
        builder.add({.transform = {.translation = placeOnWall(7 * i), .scale = dvec3(0.02)},
                     .mesh = 0,
                     .morphWeights = {0.01F * static_cast<float>(i)}});
    expectSameOnBoth(builder.scene, {"depth", "deformed_positions"});
}

TEST_F(DeviceLimits, InstancesFillABindingAndOneMoreIsRefusedByName) {
    constexpr uint kMost = kSmallBinding / sizeof(Instance);
    SceneBuilder builder;
    std::vector<mat4>& copies = builder.scene.nodes[builder.add(quadShape(), lambert())].instances;
    for (uint i = 0; i < kMost; ++i)
        copies.push_back(glm::scale(glm::translate(mat4(1), vec3(placeOnWall(i))), vec3(0.03F)));
    EXPECT_EQ(expectSameOnBoth(builder.scene, {"depth", "object_id"}).frame.statistics.at("draw_arguments.draws"),
              kMost);
    copies.emplace_back(1);
    EXPECT_TRUE(
        failsWith([&] { render::upload(small, builder.scene); }, fmt::format("over {} placed primitives", kMost)));
}

TEST(GeometryPools, OnlyWhatAPrimitiveHasTakesMemory) {
    for (const uint vertices : {1U << 16, (1U << 16) + 1}) {
        // Its one triangle uses the last vertex.
        Primitive sparse{.positions = Array<vec3>(vertices, vec3(-1, -1, 0)), .indices = {0, 1, vertices - 1}};
        sparse.positions[1] = {1, -1, 0};
        sparse.positions[vertices - 1] = {0, 1, 0};
        SceneBuilder builder;
        builder.add(sparse, lambert({0.5, 0.25, 1}));
        const std::shared_ptr<const GpuScene> scene = builder.upload();
        EXPECT_NEAR(scene->geometry().bytes(), vertices * sizeof(vec3), 256);
        const Shot shot = shoot(viewOf(scene, {0, 0, 3}, dvec3(0), {{"environment.intensity", "0"}}), {"depth"});
        EXPECT_FLOAT_EQ(shot["depth"].at(shot.pixelOf({0, 0.8, 0})), 3);
    }
}

}  // namespace
}  // namespace farframe::render::test
