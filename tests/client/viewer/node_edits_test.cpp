#include "client/viewer/model/node_edits.h"

#include <gtest/gtest.h>

#include "client/viewer/model/request.h"
#include "client/viewer/model/setting_values.h"
#include "tests/client/viewer/messages.h"

namespace farframe::viewer {
namespace {

TEST(NodeEdits, IsolatingKeepsLightsAndCanBeTakenBack) {
    const auto original = parsed<v1::Edits>(R"(nodes {key: "#3" value {visible: false label: 1}})");
    const std::vector line = {parsed<v1::Node>("id: 1 visible: true bounds_min {}"), parsed<v1::Node>("id: 4")};
    const std::vector siblings = {line[0], parsed<v1::Node>("id: 2 visible: true bounds_min {}"),
                                  parsed<v1::Node>("id: 3 visible: true light: 'sun'"), line[1]};
    v1::Edits edits = original;
    outlineOnly(edits, 2);
    outlineOnly(edits, 4);
    isolate(edits, line, siblings);
    EXPECT_TRUE(same(edits, parsed<v1::Edits>(R"(nodes {key: "#1" value {visible: false}}
                                                nodes {key: "#3" value {visible: true label: 1 outlined: true}})")));
    restoreVisibility(edits, original);
    outlineOnly(edits, 0);
    EXPECT_TRUE(same(edits, original));
}

TEST(NodeEdits, OnlyTheChangedEntryIsSent) {
    Request sent;
    setVisible(*sent.view.mutable_edits(), 1, false);
    Request wanted = sent;
    outlineOnly(*wanted.view.mutable_edits(), 2);
    const std::vector<v1::Input> inputs = inputsBetween(sent, wanted);
    ASSERT_EQ(inputs.size(), 1);
    EXPECT_TRUE(same(inputs[0], parsed<v1::Input>(R"(edits {nodes {key: "#1" value {outlined: true}}})")));
}

TEST(SettledSettings, DoNotFollowTheGovernor) {
    SettledSettings settings;
    settings.note({}, parsed<v1::Description>("settings {key: 'quality' value: 'auto'} ignored_settings: 'a'"), {});
    settings.note(parsed<v1::Frame>("adaptation {quality_steps: 'low quality'}"),
                  parsed<v1::Description>("settings {key: 'quality' value: 'low'} ignored_settings: 'b'"), {});
    EXPECT_EQ(*settings.valueOf("quality"), "auto");
    EXPECT_TRUE(settings.isIgnored("a"));
    EXPECT_FALSE(settings.isIgnored("b"));
}

}  // namespace
}  // namespace farframe::viewer
