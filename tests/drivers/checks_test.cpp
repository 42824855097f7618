#include <cstdlib>

#include "render/gpu/buffer.h"
#include "render/gpu/commands.h"
#include "render/gpu/descriptors.h"
#include "tests/drivers/amd_compiler.h"
#include "tests/render/support/rendering.h"

// A check that a newer layer or driver no longer turns on would find nothing, and so pass.
namespace farframe::render::test {
namespace {

constexpr uint32_t kFaultyCode[] =
#include "tests/drivers/faulty.comp.inc"
    ;
constexpr gpu::Shader kFaulty{"faulty.comp", "tests/drivers/faulty.comp", gpu::ShaderStage::compute, kFaultyCode};

/// Its buffer has room for one work group. Ends the process, whose count of validation messages is then spoilt.
void dispatchFaultyAndExit(const std::vector<uint>& groupCounts) {
    const gpu::Program& program = gpu::link(kFaulty);
    const gpu::ProgramLayout& layout = device()->pipelines().layout(program);
    const gpu::Buffer words(device(), 64 * sizeof(uint));
    gpu::DescriptorPool pool(device());
    VkDescriptorSet set = pool.allocate(*layout.passSet);
    gpu::DescriptorWriter writer;
    writer.add(program.bindings.at("Words").number, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
               VkDescriptorBufferInfo{words.handle(), 0, words.size()});
    writer.write(device()->handle(), set);

    gpu::Commands commands(device());
    vkCmdBindPipeline(commands.begin(), VK_PIPELINE_BIND_POINT_COMPUTE, device()->pipelines().pipeline({&program}));
    vkCmdBindDescriptorSets(commands.handle(), VK_PIPELINE_BIND_POINT_COMPUTE, *layout.pipeline, 0, 1, &set, 0,
                            nullptr);
    for (const uint groups : groupCounts) vkCmdDispatch(commands.handle(), groups, 1, 1);
    commands.submit();
    commands.wait();
    std::_Exit(gpu::validationMessageCount() > 0 ? 1 : 0);
}

TEST(CurrentLayer, FindsAMissingBarrierAndAWritePastTheEnd) {
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    EXPECT_EXIT(dispatchFaultyAndExit({1}), testing::ExitedWithCode(0), "");
    EXPECT_EXIT(dispatchFaultyAndExit({1, 1}), testing::ExitedWithCode(1), "");
    EXPECT_EXIT(dispatchFaultyAndExit({2}), testing::ExitedWithCode(1), "");
}

TEST(AmdsCompiler, ReportsAShaderThatSpills) {
    AmdCompiler* compiler = AmdCompiler::shared();
    ASSERT_NE(compiler, nullptr);
    EXPECT_FALSE(compiler->compile({&gpu::link(kFaulty)}).spills());
    gpu::PipelineKey greedy{&gpu::link(kFaulty)};
    greedy.constants.set(0, VK_TRUE);
    EXPECT_TRUE(compiler->compile(greedy).spills());
}

}  // namespace
}  // namespace farframe::render::test
