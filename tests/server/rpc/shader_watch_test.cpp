#include <gmock/gmock.h>

#include <filesystem>

#include "tests/server/rpc/test_server.h"

namespace farframe::server::test {

namespace {

using testing::ElementsAre, testing::HasSubstr, testing::IsEmpty;

/// A copy of the shaders' sources, which a server watches while a session rests on the bars.
class ShaderWatch : public testing::Test {
protected:
    ShaderWatch() : session(ann, ann.barsView()) { session.untilIdle(); }

    static std::string copyOfSources(const TemporaryFolder& folder) {
        std::filesystem::copy(FARFRAME_SOURCE_DIR "/render", folder.path() + "/render",
                              std::filesystem::copy_options::recursive);
        return folder.path();
    }

    /// Replaces a file in one step, and waits for the frames that follow.
    Frame edit(const std::string& path, const std::string& text) {
        std::filesystem::rename(sources.write("new", text), sources.path() + "/" + path);
        return session.untilIdle();
    }

    double depthInSession() const {
        return ann.dump(parse<v1::DumpRequest>(session.idField() + "taps { address: 'depth' }"))
            .arrays.at("depth")
            .at(1, 1);
    }

    const TemporaryFolder sources;
    TestServer server{[this](Config& config) { config.watchShaders = copyOfSources(sources); }};
    const Client ann{server->address(), kAnnsToken};
    LiveSession session;
};

TEST_F(ShaderWatch, ARestingSessionShowsEachGoodEditAndHearsOfEachBadOne) {
    const std::string shader = "render/passes/geometry/depth/linear_depth.frag";
    const std::string original = contentOf(sources.path() + "/" + shader);
    const std::string head = original.substr(0, original.find("void main"));
    sources.write("render/value.glsl", "const float kValue = 7;\n");
    const std::string good = head + "#include \"render/value.glsl\"\nvoid main() { depth = kValue; }\n";

    EXPECT_THAT(edit(shader, good).info().warnings(), IsEmpty());
    EXPECT_EQ(depthInSession(), 7);
    edit("render/value.glsl", "const float kValue = 8;\n");
    EXPECT_EQ(depthInSession(), 8);

    EXPECT_THAT(edit("render/value.glsl", "\nconst float kValue = nine;\n").info().warnings(),
                ElementsAre(HasSubstr("render/value.glsl:2: error: 'nine'")));
    EXPECT_EQ(depthInSession(), 8);
    EXPECT_THAT(edit(shader, head + "uniform sampler2D more;\nvoid main() { depth = texture(more, vec2(0)).x; }\n")
                    .info()
                    .warnings(),
                ElementsAre(HasSubstr("use of 'more'")));
    EXPECT_EQ(depthInSession(), 8);

    EXPECT_THAT(edit(shader, head + "void main() { depth = 9; }\n").info().warnings(), IsEmpty());
    EXPECT_EQ(depthInSession(), 9);
}

}  // namespace

}  // namespace farframe::server::test
