#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

TEST(Overdraw, CountsTheLayersThatPassTheDepthTest) {
    // Instances are drawn in the order of their materials: here from far to near, and then one that is hidden.
    SceneBuilder builder;
    builder.quad({0, 0, -2}, {0, 0, 1}, {3, 2});
    builder.quad({1, 0, -1}, {0, 0, 1}, {2, 2});
    builder.quad({2, 0, 0}, {0, 0, 1}, {1, 2});
    builder.quad({0, 0, -3}, {0, 0, 1}, {3, 2});
    FrameRequest request = viewOf(builder.upload(), {0, 0, 9}, dvec3(0), {{"culling.occlusion", "false"}});
    request.camera.lens = Orthographic{6};
    const Shot shot = shoot(request, {"overdraw", "overdraw_without_prepass"});
    for (const auto& [x, layers] : {std::pair(-3.5, 0.0F), {-2.0, 1.0F}, {0.0, 2.0F}, {2.0, 3.0F}}) {
        const uvec2 pixel = shot.pixelOf({x, 0, 0});
        EXPECT_EQ(shot["overdraw_without_prepass"].at(pixel), layers) << x;
        EXPECT_LE(shot["overdraw"].at(pixel), layers) << x;
    }
    EXPECT_FALSE(shoot(request, {"depth"}).ran("overdraw"));
}

}  // namespace
}  // namespace farframe::render::test
