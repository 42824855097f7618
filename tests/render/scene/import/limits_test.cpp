// The limits of docs/scenes.md that are cheap to reach. The others have rows in the benchmarks.

#include <fmt/format.h>

#include "render/scene/import/environment_file.h"
#include "tests/render/scene/import/expectations.h"
#include "tests/render/scene/import/scene_invariants.h"
#include "tests/render/scene/import/texture_fixtures.h"

namespace farframe::test {
namespace {

std::string listOf(size_t count, std::string_view item) {
    return fmt::format("[{}]", fmt::join(std::vector(count, item), ","));
}

void expectLimit(size_t most, std::string_view words, const std::function<GltfBuilder(size_t)>& make) {
    EXPECT_NO_THROW(checkInvariants(make(most).import())) << words;
    EXPECT_TRUE(isBeyondLimit(make(most + 1), fmt::format("over {} {}", most, words)));
}

TEST(Limits, OfNesting) {
    expectLimit(256, "levels of nesting", [](size_t depth) {
        return GltfBuilder::triangle().set("/extras", std::string(depth - 1, '[') + std::string(depth - 1, ']'));
    });
    expectLimit(1024, "levels of nodes", [](size_t depth) {
        std::string chain = "[";
        for (size_t child = 1; child < depth; ++child) chain += fmt::format("{{'children': [{}]}},", child);
        return GltfBuilder::triangle().set("/nodes", chain + "{'mesh': 0}]");
    });
}

TEST(Limits, OfMaterials) {
    expectLimit(65'536, "materials",
                [](size_t count) { return GltfBuilder::triangle().set("/materials", listOf(count, "{}")); });
}

TEST(Limits, OfDeformation) {
    expectLimit(1024, "morph targets", [](size_t count) {
        return GltfBuilder::triangle().primitive("targets", listOf(count, "{'POSITION': 0}"));
    });
    expectLimit(8, "sets of joints", [](size_t count) {
        GltfBuilder gltf = GltfBuilder::triangle();
        for (size_t set = 0; set < count; ++set) {
            gltf.primitive(fmt::format("attributes/JOINTS_{}", set), gltf.integers(4, std::vector<uint32_t>(12)));
            gltf.primitive(fmt::format("attributes/WEIGHTS_{}", set), gltf.floats(4, std::vector(12, 1.0F)));
        }
        return gltf;
    });
}

TEST(Limits, OfAnImagesSide) {
    expectLimit(16'384, "pixels along", [](size_t side) { return showing(encodePng(uvec2(side, 1), Texels(side))); });
}

TEST(Limits, OfAnEnvironmentsSides) {
    const auto sizeRead = [](uvec2 size) {
        const std::string header = fmt::format("#?RADIANCE\n\n-Y {} +X {}\n", size.y, size.x);
        return render::importEnvironment("sky", bytesOf(header + std::string(4 * size.x * size.y, 'x'))).size;
    };
    for (const uvec2 size : {uvec2(16'384, 1), uvec2(1, 8'192)}) {
        EXPECT_EQ(sizeRead(size), size);
        EXPECT_TRUE(refuses([&] { sizeRead(size + 1U); }, ErrorKind::limitExceeded, "sky"));
    }
}

TEST(Limits, OfCountsAreHeldBeforeTheThingsAreMade) {
    const auto refusesList = [](std::string_view key, size_t count, std::string_view words) {
        std::string text = fmt::format(R"({{"asset": {{"version": "2.0"}}, "{}": [0)", key);
        for (size_t i = 1; i < count; ++i) text += ",0";
        return refuses([&] { render::importGltf("many", bytesOf(text + "]}"), {}); }, ErrorKind::limitExceeded, words);
    };
    EXPECT_TRUE(refusesList("nodes", 1'000'001, "over 1000000 nodes"));
    EXPECT_TRUE(refusesList("extras", 30'000'000, "over 30000000 values"));
}

}  // namespace
}  // namespace farframe::test
