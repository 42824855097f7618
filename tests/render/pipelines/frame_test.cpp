#include <algorithm>
#include <cmath>
#include <fstream>

#include "render/gpu/device.h"
#include "render/gpu/pipeline.h"
#include "render/scene/builtin/builtin.h"
#include "tests/render/support/errors.h"
#include "tests/render/support/scene_builder.h"
#include "tests/render/support/vulkan_calls.h"

// What has to hold in every pipeline, on the scene that uses every pass.
namespace farframe::render::test {
namespace {

/// Lavapipe maps memory for the machine code of each shader that it compiles.
int executableMappings() {
    std::ifstream maps("/proc/self/maps");
    int count = 0;
    for (std::string line; std::getline(maps, line);) count += line.find(" r-xp ") != std::string::npos ? 1 : 0;
    return count;
}

class EveryPipeline : public testing::TestWithParam<std::string> {
protected:
    /// The hall's defaults, with the camera and the clock moving.
    static FrameRequest hallFrame(uint index, const char* quality = "high") {
        FrameRequest request{.scene = builtinScene("hall"), .pipeline = GetParam(), .size = {97, 61}, .exact = true};
        request.settings.set("quality", quality);
        request.camera.lens = Perspective{60.0 + index};
        request.time = 1 + index / 30.0;
        return request;
    }
};

TEST_P(EveryPipeline, TapsChangeNothingAndFindNoNaN) {
    Renderer plain(device()), tapped(device());
    for (uint index = 0; index < 3; ++index) {
        const Shot all = shoot(tapped, hallFrame(index), {"all"});
        EXPECT_EQ(all["final"], shoot(plain, hallFrame(index), {"final"})["final"]) << "frame " << index;
        for (const auto& [address, values] : all.buffers)
            EXPECT_TRUE(std::ranges::none_of(values.data, [](float value) { return std::isnan(value); })) << address;
    }
}

TEST_P(EveryPipeline, TheHallInMotionTakesFewBarriers) {
    Renderer renderer(device());
    renderer.render(hallFrame(0));
    const VulkanCalls calls;
    renderer.render(hallFrame(1));
    // The deferred frames have about 130 steps.
    const std::map<std::string, int> most{{"clustered", 60}, {"classic", 66}, {"forward", 32}};
    EXPECT_LE(std::ranges::count(calls.commands, 'B'), most.at(GetParam()));
}

TEST_P(EveryPipeline, ARepeatGivesTheSameBuffersAndLeavesTheNextFrameAlone) {
    Renderer plain(device()), repeated(device());
    plain.render(hallFrame(0));
    repeated.render(hallFrame(0));
    const Shot first = shoot(plain, hallFrame(1), {"all"});
    repeated.render(hallFrame(1));
    for (const TapResult& tap : repeated.repeat({{.address = "all"}})().taps)
        EXPECT_EQ(valuesOf(tap), first[tap.address]) << tap.address;
    EXPECT_EQ(shoot(repeated, hallFrame(2), {"final"})["final"], shoot(plain, hallFrame(2), {"final"})["final"]);
}

TEST_P(EveryPipeline, EverythingIsDescribedAndHasAPreview) {
    FrameRequest request = hallFrame(0);
    request.taps = {{.address = "all", .form = TapForm::preview, .size = uvec2(32)}};
    const FrameResult frame = Renderer(device()).render(request)();
    const FrameLayout& layout = frame.description->layout;
    for (const PassInfo& pass : layout.passes) EXPECT_TRUE(pass.description.ends_with('.')) << pass.name;
    for (const BufferInfo& buffer : layout.buffers)
        EXPECT_TRUE(buffer.meaning.description.ends_with('.')) << buffer.name;
    EXPECT_EQ(frame.taps.size(), layout.expand("all").size());
}

// A branch on uniforms alone makes lavapipe compile the shader at each use, and keep megabytes each time.
TEST_P(EveryPipeline, FramesThatHaveBeenRenderedOnceCompileNothingMore) {
    for (const char* quality : {"high", "medium"}) {
        const auto renderFrames = [&] {
            Renderer renderer(device());
            for (uint index = 0; index < 4; ++index)
                shoot(renderer, hallFrame(index, quality), {index == 3 ? "all" : "final"});
        };
        renderFrames();
        const int before = executableMappings();
        renderFrames();
        EXPECT_EQ(executableMappings(), before) << quality;
    }
}

// The server has the next frame under way when it learns of one that converged, and goes idle only if that has too.
TEST_P(EveryPipeline, AViewThatHasConvergedStaysSoAndKeepsItsPicture) {
    FrameRequest request = hallFrame(0, "medium");
    request.frameSeconds = 0.25F;
    Renderer renderer(device());
    renderer.render(request);  // waits for the probes
    request.exact = false;
    Shot first;
    for (int frames = 0; frames < 100 && !first.frame.converged; ++frames) first = shoot(renderer, request, {"final"});
    ASSERT_TRUE(first.frame.converged);
    for (int frames = 0; frames < 3; ++frames) {
        const Shot next = shoot(renderer, request, {"final"});
        EXPECT_TRUE(next.frame.converged);
        EXPECT_EQ(next["final"], first["final"]);
    }
}

TEST_P(EveryPipeline, TakesOverFromAnotherAsFromACleanStart) {
    const Shot clean = shoot(hallFrame(2), {"final", "depth"});
    for (const std::string& other : pipelineNames()) {
        if (other == GetParam()) continue;
        Renderer renderer(device());
        for (uint index = 0; index < 2; ++index) {
            FrameRequest request = hallFrame(index);
            request.pipeline = other;
            renderer.render(request);
        }
        FrameRequest request = hallFrame(2);
        request.framesToCome = 0;
        EXPECT_EQ(shoot(renderer, request, {"final", "depth"}).buffers, clean.buffers) << "after " << other;
    }
}

TEST_P(EveryPipeline, AnEmptySceneRendersAtTheSmallestAndOddestSizes) {
    Renderer renderer(device());
    const std::shared_ptr<const GpuScene> nothing = SceneBuilder().upload();
    for (const uvec2 size : {uvec2(16), uvec2(17, 4095), uvec2(4096, 19)}) {
        const Shot shot = shoot(renderer, {.scene = nothing, .pipeline = GetParam(), .size = size}, {"final", "depth"});
        EXPECT_EQ(shot["final"].size, size);
        EXPECT_EQ(std::ranges::min(shot["depth"].data), INFINITY);
    }
}

TEST_P(EveryPipeline, ABadRequestLeavesTheSessionAsItWas) {
    Renderer plain(device()), disturbed(device());
    plain.render(hallFrame(0));
    disturbed.render(hallFrame(0));
    const auto refuses = [&](const std::function<void(FrameRequest&)>& spoil, std::string_view words) {
        FrameRequest request = hallFrame(7);
        spoil(request);
        return failsWith([&] { disturbed.render(request); }, words);
    };
    EXPECT_TRUE(refuses([](FrameRequest& request) { request.size.x = 4097; }, "out of range"));
    EXPECT_TRUE(refuses([](FrameRequest& request) { request.camera.name = "naev"; }, "'nave'"));
    EXPECT_TRUE(refuses([](FrameRequest& request) { request.taps = {{.address = "finl"}}; }, "'final'"));
    EXPECT_EQ(shoot(disturbed, hallFrame(1), {"final"})["final"], shoot(plain, hallFrame(1), {"final"})["final"]);
}

INSTANTIATE_TEST_SUITE_P(Frames, EveryPipeline, testing::Values("clustered", "classic", "forward"),
                         [](const auto& info) { return info.param; });

TEST(CompilingAhead, MakesNoMoreThanAskedLeavesNoneToTheFrameAndDisturbsNothing) {
    const auto cold = gpu::openDevice({.validation = true});
    const auto hall = render::upload(cold, importGltf("hall", generateBuiltinScene("hall"), {}));
    const auto hallIn = [&](const char* pipeline) {
        return FrameRequest{.scene = hall, .pipeline = pipeline, .size = {97, 61}, .time = 1, .exact = true};
    };
    Renderer plain(cold), compiling(cold);
    for (Renderer* renderer : {&plain, &compiling}) {
        for (int frame = 0; frame < 2; ++frame) renderer->render(hallIn("forward"))();
    }

    const size_t before = cold->pipelines().size();
    const int mappingsBefore = executableMappings();
    size_t compiled = 0;
    for (uint most = 1, count = 1; count > 0; most = 4 - most) {
        count = compiling.compileAhead(hallIn("clustered"), most).count;
        compiled += count;
        ASSERT_LE(count, most);
        ASSERT_EQ(cold->pipelines().size(), before + compiled);
    }
    EXPECT_GT(compiled, 20);
    if (cold->info().isCpu) {
        EXPECT_GE(executableMappings() - mappingsBefore, compiled) << "the driver has put off making machine code";
    }
    EXPECT_EQ(shoot(compiling, hallIn("forward"), {"final"})["final"],
              shoot(plain, hallIn("forward"), {"final"})["final"]);

    compiling.render(hallIn("clustered"))();
    EXPECT_EQ(cold->pipelines().size(), before + compiled);
}

TEST(CompilingAhead, KnowsThatACpuDeviceCompilesAgainForASizeThatIsAPowerOfTwo) {
    const auto cold = gpu::openDevice({.validation = true});
    SceneBuilder builder;
    builder.floor(2);
    FrameRequest request = viewOf(render::upload(cold, builder.scene), {0, 2, 2}, dvec3(0),
                                  {{"probes", "false"}, {"antialiasing", "fxaa"}}, {96, 60});
    request.pipeline = "forward";
    Renderer renderer(cold);
    for (const uint width : {96, 100, 128}) {
        request.size.x = width;
        renderer.compileAhead(request, 1000);
        const int mappings = executableMappings();
        renderer.render(request)();
        // The very first frame also sets up the rasteriser.
        if (width != 96) {
            EXPECT_EQ(executableMappings(), mappings) << width;
        }
    }
}

}  // namespace
}  // namespace farframe::render::test
