#include "client/viewer/model/addresses.h"

#include "tests/client/viewer/messages.h"

namespace farframe::viewer {
namespace {

v1::FrameLayout smallFrame() {
    return parsed<v1::FrameLayout>(R"(
        passes { name: "draw" outputs: ["counts@draw", "packed@draw", "color@draw"] }
        passes { name: "wait" }
        passes { name: "glow/down" outputs: "halo@glow/down" }
        passes { name: "glow/up" outputs: ["halo@glow/up", "color@glow/up"] }
        buffers { name: "counts" kind: KIND_TABLE versions: "draw" }
        buffers { name: "packed" kind: KIND_IMAGE versions: "draw" }
        buffers { name: "tilt" kind: KIND_IMAGE versions: "draw" part_of: "packed" }
        buffers { name: "color" kind: KIND_IMAGE versions: ["draw", "glow/up"] }
        buffers { name: "halo" kind: KIND_IMAGE versions: ["glow/down", "glow/up"] mips: 3 layers: 2
                  meaning { fields { name: "light" components: 3 } fields { name: "weight" components: 1 } } })");
}

TEST(Addresses, ABareNameIsTheLastVersion) {
    EXPECT_EQ(writerOf(smallFrame(), "color"), 3);
    EXPECT_EQ(writerOf(smallFrame(), "color@draw"), 0);
    EXPECT_EQ(writerOf(smallFrame(), "color@glow/down"), -1);
    EXPECT_EQ(writerOf(smallFrame(), "colour"), -1);
}

TEST(Addresses, OutputsIncludePartsAndEndWithTables) {
    const v1::FrameLayout layout = smallFrame();
    EXPECT_EQ(outputsOf(layout, layout.passes(0)),
              (std::vector<std::string>{"packed@draw", "color@draw", "tilt@draw", "counts@draw"}));
}

TEST(Addresses, WalkingSkipsPassesWithoutOutputsAndStopsAtTheEnds) {
    const v1::FrameLayout layout = smallFrame();
    EXPECT_EQ(neighbouringPass(layout, "tilt", 1), "halo@glow/down");
    EXPECT_EQ(neighbouringPass(layout, "halo@glow/down", -1), "packed@draw");
    EXPECT_EQ(neighbouringPass(layout, "color", 1), "color");
    EXPECT_EQ(neighbouringPass(layout, "gone", -1), "halo@glow/up");
    EXPECT_EQ(neighbouringOutput(layout, "color", -1), "halo@glow/up");
    EXPECT_EQ(neighbouringOutput(layout, "counts", 1), "counts");
}

TEST(Addresses, ScopedPassesFormAGroup) {
    const std::vector<PassGroup> groups = groupPasses(smallFrame());
    ASSERT_EQ(groups.size(), 3);
    EXPECT_EQ(groups[2].name, "glow");
    EXPECT_EQ(groups[2].first, 2);
    EXPECT_EQ(groups[2].count, 2);
}

TEST(Addresses, ATapIsConfinedToWhatItsBufferHas) {
    const v1::FrameLayout layout = smallFrame();
    auto tap = parsed<v1::Tap>(R"(mip: 9 layer: 5 preview { field: "weight" component: 2 })");
    confine(tap, *findBuffer(layout, "halo"));
    EXPECT_EQ(tap.ShortDebugString(), R"(mip: 2 layer: 1 preview { field: "weight" })");
    confine(tap, *findBuffer(layout, "color"));
    EXPECT_EQ(tap.ShortDebugString(), "preview { }");
}

}  // namespace
}  // namespace farframe::viewer
