#include "client/viewer/model/frustum.h"

#include <glm/geometric.hpp>

#include "tests/client/viewer/messages.h"

namespace farframe::viewer {
namespace {

/// At (0, 0, z), looking down -Z at a target 2 away, with a square picture of 90 degrees.
v1::FrameCamera cameraAtDepth(double z) {
    auto camera = parsed<v1::FrameCamera>(R"(
        view_from_world: [1, 0, 0, 0,  0, 1, 0, 0,  0, 0, 1, 0,  0, 0, 0, 1]
        clip_from_view: [1, 0, 0, 0,  0, -1, 0, 0,  0, 0, 0, 0.1,  0, 0, -1, 0])");
    camera.set_view_from_world(11, -z);
    camera.mutable_camera()->mutable_target()->set_z(z - 2);
    return camera;
}

TEST(Frustum, FromBehindItIsAPyramidInTheMiddle) {
    // Its base is 4 wide and 8 away, where the picture is 16 wide.
    const std::vector<Segment> edges = outlineFrustum(cameraAtDepth(1), cameraAtDepth(7));
    ASSERT_EQ(edges.size(), 8);
    EXPECT_LT(glm::distance(edges[0].from, glm::vec2(0.5F)), 1e-6);
    EXPECT_LT(glm::distance(edges[0].to, glm::vec2(0.375F)), 1e-6);
    EXPECT_LT(glm::distance(edges[1].from, glm::vec2(0.625F, 0.375F)), 1e-6);
}

TEST(Frustum, WhatIsBehindOrBesideThePictureIsCutOff) {
    EXPECT_TRUE(outlineFrustum(cameraAtDepth(1), cameraAtDepth(-5)).empty());

    v1::FrameCamera aside = cameraAtDepth(7);
    aside.set_view_from_world(3, 7);
    const std::vector<Segment> edges = outlineFrustum(cameraAtDepth(1), aside);
    EXPECT_EQ(edges.size(), 5);
    for (const Segment& edge : edges) EXPECT_LE(std::max(edge.from.x, edge.to.x), 1 + 1e-6);
}

}  // namespace
}  // namespace farframe::viewer
