#include <algorithm>
#include <cmath>
#include <filesystem>

#include "render/base/error.h"
#include "tests/render/scene/import/mutation.h"
#include "tests/render/support/rendering.h"
#include "tests/support/shared_files.h"

namespace farframe::render::test {
namespace {

bool anyNaN(const Values& values) {
    return std::ranges::any_of(values.data, [](float value) { return std::isnan(value); });
}

/// Whether the scene leaves any mark on the sky.
bool differsFromEmptyView(const Shot& shot, FrameRequest request) {
    if (std::ranges::min(shot["depth"].data) < INFINITY) return true;
    request.scene = upload(Scene{.subscenes = {Subscene{}}});
    request.camera = {.eye = shot.frame.camera.eye, .target = shot.frame.camera.target, .lens = shot.frame.camera.lens};
    return shoot(request, {"final"})["final"] != shot["final"];
}

TEST(SceneFiles, EachSharedOneShowsInEveryPipelineWithNoFlags) {
    SKIP_WITHOUT_SHARED_FILES();
    int files = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(farframe::test::sharedFolder() / "scenes")) {
        if (entry.path().extension() != ".gltf" && entry.path().extension() != ".glb") continue;
        ++files;
        FrameRequest request{.scene = upload(importFile(entry.path())), .size = {64, 48}, .time = 0.4};
        Renderer renderer(device());
        for (const std::string& pipeline : pipelineNames()) {
            SCOPED_TRACE(entry.path().string() + " in " + pipeline);
            request.pipeline = pipeline;
            request.taps = {{.address = "hdr", .optional = true}};
            const Shot shot = shoot(renderer, request, {"final", "depth"});
            for (const auto& [address, values] : shot.buffers) EXPECT_FALSE(anyNaN(values)) << address;
            EXPECT_TRUE(differsFromEmptyView(shot, request));
        }
    }
    EXPECT_GT(files, 0);
}

TEST(SceneFiles, EachMutantIsAPictureOrAClearError) {
    const std::vector<farframe::test::GltfBuilder>& samples = farframe::test::sampleFiles();
    Renderer renderer(device());
    int pictures = 0;
    for (uint32_t seed = 0; seed < 150; ++seed) {
        SCOPED_TRACE(seed);
        try {
            const auto file = farframe::test::mutated(samples[seed % samples.size()], {&seed, 1});
            const FrameRequest request{
                .scene = upload(importGltf("mutant.glb", file, {})), .size = {32, 24}, .time = 0.3, .exact = true};
            EXPECT_FALSE(anyNaN(shoot(renderer, request, {"hdr"})["hdr"]));
            ++pictures;
        } catch (const Error& error) {
            EXPECT_NE(error.kind(), ErrorKind::internal) << error.what();
        }
    }
    EXPECT_GT(pictures, 30) << "too few mutants reach the device";
}

}  // namespace
}  // namespace farframe::render::test
