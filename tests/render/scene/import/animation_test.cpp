#include "render/scene/animation.h"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "tests/render/scene/import/expectations.h"

namespace farframe::test {
namespace {

using render::dvec3, render::dvec4, render::Pose;

/// Node 1 is animated. It has one morph target, and its child, node 0, is one unit along X. Node 2 stands apart.
GltfBuilder animated(const std::string& path, const std::string& interpolation, const std::vector<float>& times,
                     const std::vector<float>& values) {
    GltfBuilder gltf = GltfBuilder::triangle().primitive("targets/0/POSITION", 0);
    gltf.set("/nodes", "[{'translation': [1, 0, 0]}, {'mesh': 0, 'children': [0], 'weights': [0.125]}, {}]");
    const size_t components = path == "weights" ? 1 : path == "rotation" ? 4 : 3;
    gltf.set("/animations/0/samplers/0",
             fmt::format("{{'input': {}, 'output': {}, 'interpolation': '{}'}}", gltf.floats(1, times),
                         gltf.floats(components, values), interpolation));
    return gltf.set("/animations/0/channels/0",
                    fmt::format("{{'sampler': 0, 'target': {{'node': 1, 'path': '{}'}}}}", path));
}

Pose posed(const Scene& scene, double time) {
    Pose pose(scene);
    pose.set(&scene.clips.at(0), time);
    return pose;
}

dvec3 childAt(const Scene& scene, double time) {
    return posed(scene, time).worldFromNode(0)[3];
}

TEST(Animation, LinearKeysHoldBeforeTheFirstAndStartOverAfterTheLast) {
    const Scene scene = animated("translation", "LINEAR", {1, 2, 4}, {0, 1, 0, 0, 3, 0, 0, 7, 8}).import();
    EXPECT_EQ(childAt(scene, 0.5), dvec3(1, 1, 0));
    EXPECT_EQ(childAt(scene, 1.25), dvec3(1, 1.5, 0));
    EXPECT_EQ(childAt(scene, 3), dvec3(1, 5, 4));
    EXPECT_EQ(childAt(scene, 4), dvec3(1, 7, 8));
    EXPECT_EQ(childAt(scene, 7), childAt(scene, 3));
    EXPECT_EQ(childAt(scene, -1), childAt(scene, 3));
}

TEST(Animation, StepsChangeAtTheirKey) {
    const Scene scene = animated("scale", "STEP", {0, 0.1F, 1}, {2, 1, 1, -3, 1, 1, 4, 1, 1}).import();
    EXPECT_EQ(childAt(scene, 0.099).x, 2);
    EXPECT_EQ(childAt(scene, 0.1).x, -3);
}

TEST(Animation, RotationsTurnEvenlyTheShortWay) {
    // The second key is a quarter turn about Z, written as its negative.
    const Scene scene = animated("rotation", "LINEAR", {0, 3}, {0, 0, 0, 1, 0, 0, -0.70710678F, -0.70710678F}).import();
    EXPECT_TRUE(isNear(childAt(scene, 1), {std::cos(std::numbers::pi / 6), 0.5, 0}));
}

TEST(Animation, CubicSplinesReproduceACubic) {
    // t³ from 1 to 3. The two tangents that point away from that span must not matter.
    const Scene scene = animated("weights", "CUBICSPLINE", {1, 3}, {99, 1, 3, 27, 27, 99}).import();
    for (const double time : {1.0, 1.5, 2.0, 2.75, 3.0})
        EXPECT_FLOAT_EQ(posed(scene, time).morphWeights(1)[0], time * time * time);
}

TEST(Animation, CubicRotationsAreNormalized) {
    const Scene scene = animated("rotation", "CUBICSPLINE", {0, 1},
                                 {0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0})
                            .import();
    EXPECT_TRUE(isNear(childAt(scene, 0.5), {0, 1, 0}));
}

TEST(Animation, TheRestPoseComesBack) {
    for (const Scene& scene : {animated("translation", "LINEAR", {0}, {5, 5, 5}).import(),
                               animated("weights", "LINEAR", {0}, {1}).import()}) {
        Pose pose = posed(scene, 9);
        pose.set(nullptr, 9);
        EXPECT_EQ(pose.worldFromNode(0)[3], dvec4(1, 0, 0, 1));
        EXPECT_EQ(pose.morphWeights(1)[0], 0.125);
    }
}

TEST(Animation, OnlyAnimatedNodesAndTheirDescendantsCanMove) {
    const Scene scene = animated("translation", "LINEAR", {0}, {5, 5, 5}).import();
    const Pose pose(scene);
    EXPECT_TRUE(pose.canMove(0) && pose.canMove(1) && !pose.canMove(2));
    EXPECT_EQ(render::nodesInOrder(scene, render::rootNodes(scene)), (std::vector<uint>{1, 0, 2}));
}

TEST(Animation, BadChannelsAreSkipped) {
    EXPECT_TRUE(warns(animated("weights", "LINEAR", {1, 0}, {0, 0}).import(), "times that rise"));
    EXPECT_TRUE(warns(animated("weights", "LINEAR", {0}, {NAN}).import(), "not finite"));
    EXPECT_TRUE(warns(animated("weights", "CUBICSPLINE", {0, 1}, {0, 0}).import(), "2 numbers where 6 are needed"));
    EXPECT_TRUE(warns(animated("pointer", "LINEAR", {0}, {0, 0, 0}).import(), "'pointer' are not played"));
    GltfBuilder fixed = animated("scale", "LINEAR", {0}, {1, 1, 1});
    EXPECT_TRUE(warns(fixed.set("/nodes/1/matrix", "[2,0,0,0, 0,2,0,0, 0,0,2,0, 0,0,0,1]").import(), "has a matrix"));
}

}  // namespace
}  // namespace farframe::test
