#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

/// A sunlit floor with a ball behind a red wall. The wall hangs from `holder`.
struct WalledBall {
    explicit WalledBall(bool withWall) {
        builder.floor(4);
        // It gives the scene the same bounds with the wall and without.
        builder.box({-3.5, 1.5, -3.5}, {0.2, 1.5, 0.2});
        builder.sphere({0, 0.4, -1.5}, 0.4);
        holder = builder.add({});
        if (!withWall) return;
        const uint wall = builder.box({0, 1, 0}, {2, 1, 0.1}, lambert({1, 0, 0}));
        builder.scene.subscenes[0].roots.pop_back();
        builder.scene.nodes[wall].parent = holder;
        builder.scene.nodes[holder].children = {wall};
    }

    FrameRequest view(const std::string& pipeline) const {
        FrameRequest request = viewOf(builder.upload(), {0.3, 1.2, 3.5}, {0, 0.5, 0},
                                      {{"sun.direction", "0.3,0.8,-0.5"}, {"sun.intensity", "3"}, {"quality", "low"}});
        request.pipeline = pipeline;
        return request;
    }

    SceneBuilder builder;
    uint holder = 0;
};

/// The share of values that differ by more than a little.
double shareUnlike(const Values& one, const Values& other) {
    size_t count = 0;
    for (size_t i = 0; i < one.data.size(); ++i) count += std::abs(one.data[i] - other.data[i]) > 6 ? 1 : 0;
    return static_cast<double>(count) / static_cast<double>(one.data.size());
}

TEST(NodeVisibility, AHiddenNodeLeavesNoTrace) {
    WalledBall hidden(true);
    hidden.builder.scene.nodes[hidden.holder].visible = false;
    const Shot shot = shoot(hidden.view("clustered"), {"hdr"});
    EXPECT_EQ(shot["hdr"], shoot(WalledBall(false).view("clustered"), {"hdr"})["hdr"]);
    EXPECT_FALSE(shot.hasPass("instances"));
}

TEST(NodeVisibility, AClipHidesANodeWithItsShadowAndShowsWhatItHid) {
    WalledBall blinking(true);
    blinking.builder.scene.clips = {{.duration = 2,
                                     .pointerChannels = {{.pointer = "/nodes/" + std::to_string(blinking.holder) +
                                                                     "/extensions/KHR_node_visibility/visible",
                                                          .interpolation = Interpolation::step,
                                                          .times = {0, 1},
                                                          .values = {1, 0}}}}};
    for (const std::string& pipeline : pipelineNames()) {
        SCOPED_TRACE(pipeline);
        const Shot without = shoot(WalledBall(false).view(pipeline), {"depth", "final"});
        // One session, so that all it keeps from frame to frame has to learn of the change.
        Renderer renderer(device());
        FrameRequest request = blinking.view(pipeline);
        const Shot shown = shoot(renderer, request, {"depth", "final"});
        EXPECT_GT(shareUnlike(shown["final"], without["final"]), 0.2);

        request.time = 1.5;
        request.cut = true;
        const Shot hidden = shoot(renderer, request, {"depth", "final"});
        EXPECT_EQ(hidden["depth"], without["depth"]);
        EXPECT_LT(shareUnlike(hidden["final"], without["final"]), 0.005);

        request.time = 0.5;
        EXPECT_EQ(shoot(renderer, request, {"depth"})["depth"], shown["depth"]);
    }
}

}  // namespace
}  // namespace farframe::render::test
