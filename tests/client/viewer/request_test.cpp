#include "client/viewer/model/request.h"

#include "tests/client/viewer/messages.h"

namespace farframe::viewer {
namespace {

Request usualRequest() {
    return {.view =
                parsed<v1::View>(R"(pipeline: "a" size { width: 64 height: 48 } settings { key: "k" value: "1" })")};
}

std::vector<std::string> inputsAsText(const Request& sent, const Request& wanted) {
    std::vector<std::string> texts;
    for (const v1::Input& input : inputsBetween(sent, wanted)) texts.push_back(input.ShortDebugString());
    return texts;
}

TEST(Request, NoChangeSendsNothing) {
    EXPECT_TRUE(inputsBetween(usualRequest(), usualRequest()).empty());
}

TEST(Request, AMoveSendsOnlyTheCamera) {
    Request wanted = usualRequest();
    wanted.view.mutable_camera()->set_fov_degrees(30);
    EXPECT_EQ(inputsAsText(usualRequest(), wanted), std::vector<std::string>{"camera { fov_degrees: 30 }"});
}

TEST(Request, ResettingTheLastSettingIsSent) {
    Request wanted = usualRequest();
    wanted.view.clear_settings();
    EXPECT_EQ(inputsAsText(usualRequest(), wanted), std::vector<std::string>{"settings { }"});
}

TEST(Request, AViewThatMayBeRefusedTravelsAlone) {
    Request wanted = usualRequest();
    wanted.view.set_pipeline("b");
    wanted.frozen = true;
    const std::vector<v1::Input> inputs = inputsBetween(usualRequest(), wanted);
    ASSERT_EQ(inputs.size(), 2);
    EXPECT_TRUE(same(inputs[0].view(), wanted.view));
    EXPECT_FALSE(inputs[0].has_frozen());
    EXPECT_EQ(inputs[1].ShortDebugString(), "frozen: true");
}

TEST(Request, ASeekHappensOnceEachTimeItIsAskedFor) {
    Request sent = usualRequest();
    for (int i = 0; i < 2; ++i) {
        Request wanted = sent;
        wanted.view.mutable_playback()->set_time_seconds(0);
        EXPECT_EQ(inputsAsText(sent, wanted), std::vector<std::string>{"playback { time_seconds: 0 }"});
        wanted.forgetWhatHappensOnce();
        sent = wanted;
        EXPECT_TRUE(inputsBetween(sent, wanted).empty());
    }
}

}  // namespace
}  // namespace farframe::viewer
