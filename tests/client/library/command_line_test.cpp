#include "client/library/support/command_line.h"

#include <google/protobuf/util/message_differencer.h>

#include <CLI/CLI.hpp>

#include "tests/client/library/helpers.h"

namespace farframe::client {
namespace {

ViewOptions parseView(std::vector<std::string> words) {
    CLI::App app;
    ConnectionOptions connection;
    ViewOptions options;
    addConnectionOptions(app, connection);
    addViewOptions(app, options);
    std::ranges::reverse(words);
    app.parse(words);
    return options;
}

TEST(CommandLine, GivesBackTheViewThatItWasMadeFrom) {
    const Connection connection({.server = "127.0.0.1:1"});
    for (const char* lens : {"fov_degrees: 33.3", "orthographic_height: 1e-7", "pinhole {fx: 1 fy: 2 cx: -3 cy: 4}"}) {
        const auto view = fromText<v1::View>(std::string(R"(
            subscene: "-1st" variant: "it's [red], too" pipeline: "forward" size {width: 33 height: 17}
            playback {clip: "[walk]" time_seconds: 0.1}
            settings {key: "a.b" value: "-1,2,3"} settings {key: "c" value: "x=y"}
            settings {key: "up_axis" value: "z"}
            camera {name: "top" eye {x: -0.30000000000000004 y: 1e9} target {} up {z: -1}
                    near_clip: 0.25 far_clip: 1e3 )") +
                                             lens + "}");
        const v1::View parsed = parseView(viewArguments(connection, view)).view;
        EXPECT_TRUE(google::protobuf::util::MessageDifferencer::Equals(parsed, view)) << parsed.DebugString();
    }
}

TEST(CommandLine, TakesNegativeNumbersInBothFormsAndTheLastOfTwo) {
    EXPECT_EQ(parseView({"--eye=-1,2,3"}).view.camera().eye().x(), -1);
    EXPECT_EQ(parseView({"--eye", "-.5,2,3"}).view.camera().eye().x(), -0.5);
    EXPECT_EQ(parseView({"--fov", "10", "--fov", "20"}).view.camera().fov_degrees(), 20);
    EXPECT_EQ(parseView({"--set", "a=1", "--set", "a=2"}).view.settings().at("a"), "2");
}

TEST(CommandLine, NamesTheFlagThatIsWrong) {
    const std::vector<std::vector<std::string>> cases = {
        {"--eye", "nan,0,0"}, {"--eye", "1,2"},   {"--target", "1,2,3,"}, {"--fov", "wide"},
        {"--time", "inf"},    {"--size", "640"},  {"--size", "-1x5"},     {"--size", "1.5x2"},
        {"--set", "ao"},      {"--up-axis", "x"}, {"--near", "here"},     {"--fov", "1", "--ortho", "2"}};
    for (const auto& words : cases)
        EXPECT_THAT([&] { parseView(words); }, testing::ThrowsMessage<CLI::ParseError>(testing::HasSubstr(words[0])));
}

TEST(CommandLine, QuotesForTheShell) {
    EXPECT_EQ(shellCommand({"dump", "--eye=-1,2", "a b", "it's", "$(x)", "*", ""}),
              R"(dump --eye=-1,2 'a b' 'it'\''s' '$(x)' '*' '')");
}

TEST(Text, EscapesControlsAndBrokenUtf8) {
    EXPECT_EQ(printable("é❤😀 \x1b[2J\n"), R"(é❤😀 \x1b[2J\x0a)");
    EXPECT_EQ(printable("\xC2\x9B \xC0\xAF \xED\xA0\x80 \xE2\x9D"), R"(\xc2\x9b \xc0\xaf \xed\xa0\x80 \xe2\x9d)");
}

}  // namespace
}  // namespace farframe::client
