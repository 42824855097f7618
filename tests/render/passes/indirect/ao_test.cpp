#include <algorithm>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

TEST(DepthPyramid, EqualsACpuReductionAtOddSizes) {
    SceneBuilder builder;
    builder.floor(3);
    for (int i = -2; i <= 2; ++i) builder.sphere({i, 0.3 * (i + 3), 0.4 * i}, 0.3);
    FrameRequest request =
        viewOf(builder.upload(), {1, 2, 5}, {0, 0.5, 0}, {{"environment.intensity", "0"}}, {107, 55});
    for (uint mip = 0; mip < 6; ++mip) request.taps.push_back({.address = "hiz", .mip = mip});
    const Shot shot = shoot(request, {"depth"});

    const Values& depth = shot["depth"];
    for (const TapResult& tap : shot.frame.taps) {
        if (tap.address != "hiz") continue;
        const Values level = valuesOf(tap);
        ASSERT_EQ(level.size, glm::max(depth.size >> (tap.mip + 1), 1U));
        Values expected = level;
        for (size_t i = 0; i < expected.data.size(); ++i) expected.data[i] = i % 2 == 0 ? INFINITY : 0;
        for (uint y = 0; y < depth.size.y; ++y) {
            for (uint x = 0; x < depth.size.x; ++x) {
                const uvec2 texel = glm::min(uvec2(x, y) >> (tap.mip + 1), level.size - 1U);
                float* range = &expected.data[2 * (texel.y * level.size.x + texel.x)];
                range[0] = std::min(range[0], depth.at(x, y));
                range[1] = std::max(range[1], depth.at(x, y));
            }
        }
        EXPECT_EQ(level, expected) << "mip " << tap.mip;
    }
}

class AmbientOcclusion : public testing::TestWithParam<const char*> {
protected:
    static Shot aoOf(const SceneBuilder& builder, double unit) {
        return shoot(viewOf(builder.upload(), unit * dvec3(0.3, 1.5, 2.5), dvec3(0),
                            {{"ao", GetParam()}, {"environment.intensity", "0"}}, {192, 144}),
                     {"ao"});
    }

    static SceneBuilder corner(double unit) {
        SceneBuilder builder;
        builder.floor(3 * unit);
        builder.quad(dvec3(0), {0, 0, 1}, dvec2(3 * unit));
        return builder;
    }
};

TEST_P(AmbientOcclusion, LeavesAFlatFloorOpen) {
    SceneBuilder builder;
    builder.floor(3);
    EXPECT_GE(std::ranges::min(aoOf(builder, 1)["ao"].data), 0.99F);
}

TEST_P(AmbientOcclusion, DarkensACornerAlikeInAnyUnitAndWithAStrayObject) {
    const Shot shot = aoOf(corner(1), 1);
    const uvec2 crease = shot.pixelOf({0, 0, 0.04});
    // A wall hides half of the sky from the floor at its foot, and no more.
    EXPECT_GT(shot["ao"].at(crease), 0.45);
    EXPECT_LT(shot["ao"].at(crease), 0.85);
    EXPECT_GE(shot["ao"].at(shot.pixelOf({0, 0, 0.9})), 0.99);

    for (const double unit : {1e-3, 1e3})
        EXPECT_NEAR(aoOf(corner(unit), unit)["ao"].at(crease), shot["ao"].at(crease), 0.02);
    SceneBuilder strayed = corner(1);
    for (int i = 0; i < 10; ++i) strayed.box({0.2 * i, -1, -1}, dvec3(0.1));
    strayed.box({5e4, 0, 0}, dvec3(0.1));
    EXPECT_NEAR(aoOf(strayed, 1)["ao"].at(crease), shot["ao"].at(crease), 0.02);
}

INSTANTIATE_TEST_SUITE_P(Methods, AmbientOcclusion, testing::Values("ssao", "hbao"));

}  // namespace
}  // namespace farframe::render::test
