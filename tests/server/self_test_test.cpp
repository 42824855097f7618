#include "server/self_test/self_test.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "render/gpu/shader_edits.h"
#include "server/base/log.h"
#include "server/self_test/proofs.h"
#include "tests/server/support/expect_failure.h"
#include "tests/server/support/process.h"

namespace farframe::server::test {
namespace {

using testing::ContainsRegex, testing::HasSubstr;

class SelfTest : public testing::Test {
protected:
    SelfTest() { startLogging("error", "text"); }
    ~SelfTest() override { render::gpu::shaderEdits().revert(); }

    /// As a faulty compiler might: the shader adds wherever it should multiply.
    static void miscompile(std::string_view name) {
        constexpr uint32_t kHeaderWords = 5, kOpFAdd = 129, kOpFMul = 133;
        const auto shader = std::ranges::find(render::gpu::kBuiltShaders, name, &render::gpu::Shader::name);
        ASSERT_NE(shader, render::gpu::kBuiltShaders.end());
        std::vector<uint32_t> code((*shader)->code.begin(), (*shader)->code.end());
        for (size_t at = kHeaderWords; at < code.size(); at += code[at] >> 16) {
            if ((code[at] & 0xFFFF) == kOpFMul) code[at] -= kOpFMul - kOpFAdd;
        }
        render::gpu::shaderEdits().apply({{*shader, code}});
    }

    bool passes(const Config& config = {}) {
        testing::internal::CaptureStdout();
        const bool passed = runSelfTest(config);
        table = testing::internal::GetCapturedStdout();
        return passed;
    }

    std::string table;
};

TEST_F(SelfTest, PassesOnThisMachine) {
    ServerProcess program("--self-test");
    EXPECT_EQ(program.exitStatus(), 0) << program.output("out") << program.output("err");
    for (const char* row : {"clustered: lamp", "classic: blending", "forward: sun and shadow", "libx265: HEVC 4:4:4"}) {
        EXPECT_THAT(program.output("out"), ContainsRegex(std::string(row) + " +ok +[0-9.]+ +[0-9.]+\n"));
    }
}

TEST_F(SelfTest, TakesTheGpusPathsOnAGpuButNotThoseThatAreSwitchedOff) {
    ServerProcess program("--self-test --require-gpu --without memory-budget",
                          "VK_ICD_FILENAMES='" FARFRAME_DISCRETE_GPU "'");
    EXPECT_EQ(program.exitStatus(), 0) << program.output("out") << program.output("err");
    for (const char* row : {"compressed-textures +ok", "anisotropy +ok", "device-conversion +ok", "frame-overlap +ok",
                            "memory-budget +off +By --without"}) {
        EXPECT_THAT(program.output("out"), ContainsRegex(row));
    }
}

TEST_F(SelfTest, ATrilinearFilterDoesNotPassForAnAnisotropicOne) {
    constexpr auto kPath = render::gpu::OptionalPath::anisotropy;
    EXPECT_FAILURE(self_test::provePath(render::gpu::openDevice({.without = {kPath}}), kPath), INTERNAL, "final has");
}

TEST_F(SelfTest, FailsWithoutItsDevice) {
    EXPECT_FALSE(passes({.device = "no such card"}));
    EXPECT_THAT(table, ContainsRegex("Device +FAILED: .*no such card"));
}

TEST_F(SelfTest, AWrongShaderFailsAndTheFlagThatAvoidsItIsNamed) {
    if (!render::gpu::describe(*render::gpu::openDevice()).takes(render::gpu::OptionalPath::framebufferFetch)) {
        GTEST_SKIP() << "This device has no framebuffer fetch.";
    }
    miscompile("mesh_in_place.frag");
    EXPECT_FALSE(passes());
    EXPECT_THAT(table, ContainsRegex("framebuffer-fetch +FAILED.*\n +final has .*\n.*--without framebuffer-fetch"));
    EXPECT_THAT(table, ContainsRegex("forward: blending +FAILED.*It passes with --without framebuffer-fetch\\."));
    EXPECT_THAT(table, HasSubstr(" 2 failed"));
}

TEST_F(SelfTest, AWrongShaderOutsideTheOptionalPathsBlamesNone) {
    miscompile("composite.frag");
    EXPECT_FALSE(passes({.without = {render::gpu::OptionalPath::framebufferFetch}}));
    EXPECT_THAT(table, ContainsRegex("forward: blending +FAILED.*\n.*\n +No optional path"));
    EXPECT_THAT(table, HasSubstr(" 1 failed"));
}

}  // namespace
}  // namespace farframe::server::test
