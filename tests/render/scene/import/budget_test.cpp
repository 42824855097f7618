#include "tests/render/scene/import/expectations.h"
#include "tests/render/scene/import/texture_fixtures.h"

namespace farframe::test {
namespace {

constexpr uint64_t kKiB = 1 << 10, kMiB = 1 << 20;

/// Black and white columns in the top half, and dark grey below.
Texels stripes(uint side) {
    Texels texels;
    for (uint i = 0; i < side * side; ++i)
        texels.emplace_back(glm::u8vec3(i >= side * side / 2 ? 40 : 255 * (i % 2)), 255);
    return texels;
}

TEST(Budget, GeometryIsRefusedByItsCountsWithTheFigures) {
    // Reading this would fail otherwise, as the buffer holds three vertices.
    const GltfBuilder gltf = GltfBuilder::triangle().set("/accessors/0/count", 30'000'000);
    EXPECT_TRUE(refuses([&] { gltf.import({.deviceBudget = 256 * kMiB}); }, ErrorKind::limitExceeded,
                        "of device memory, and there are 256 MiB"));
    EXPECT_TRUE(refuses([&] { gltf.import({.memoryBudget = 100 * kMiB}); }, ErrorKind::outOfMemory,
                        "about 515 MiB of memory to import, and 100 MiB"));
}

TEST(Budget, CompressedGeometryCountsAsDecoded) {
    GltfBuilder meshopt = GltfBuilder::triangle();
    meshopt.set("/accessors/0/bufferView", meshopt.compressedView(File(4), 1'000'000, 48, "ATTRIBUTES"));
    EXPECT_TRUE(refuses([&] { meshopt.import({.memoryBudget = 8 * kMiB}); }, ErrorKind::outOfMemory, "46 MiB"));

    // The accessor says three vertices, and Draco's own header a million faces.
    GltfBuilder draco = GltfBuilder::triangle();
    draco.primitive("extensions/KHR_draco_mesh_compression/bufferView",
                    draco.view(bytesOf<uint8_t>({'D', 'R', 'A', 'C', 'O', 2, 2, 1, 0, 0, 0, 0x80, 0x80, 0x40, 3})));
    EXPECT_TRUE(refuses([&] { draco.import({.memoryBudget = 8 * kMiB}); }, ErrorKind::outOfMemory, "48 MiB"));
}

TEST(Budget, TheLargestTexturesLoseMipsAndOthersAreLeftAlone) {
    GltfBuilder gltf = showing(encodePng({256, 256}, stripes(256)), kAsColor);
    gltf.set("/materials/0/emissiveTexture", gltf.texture(encodePng({32, 32}, stripes(32))));
    const Scene whole = gltf.import({.deviceBudget = kMiB}), fitted = gltf.import({.deviceBudget = 64 * kKiB});
    EXPECT_TRUE(whole.warnings.empty());
    EXPECT_TRUE(warns(fitted, "1 of 2 lost their largest mips: 'images[0]' is 64x64, not 256x256"));
    EXPECT_TRUE(std::ranges::equal(fitted.textures[0].mips, std::span(whole.textures[0].mips).subspan(2)));
    EXPECT_EQ(fitted.textures[1].mips, whole.textures[1].mips);
}

TEST(Budget, EveryCodecShrinksAnOddSize) {
    Texels texels(201 * 99, {40, 90, 200, 255});
    std::fill_n(texels.begin(), 201 * 48, Rgba(250, 250, 250, 255));
    for (const File& file : {encodePng({201, 99}, texels), encodeJpeg({201, 99}, texels), encodeWebp({201, 99}, texels),
                             encodeAvif({201, 99}, texels)}) {
        const Texture texture = imported(file, kAsColor, {.deviceBudget = 16 * kKiB});
        ASSERT_EQ(texture.size, uvec2(50, 24));
        EXPECT_TRUE(isNear(vec4(texelsOf(texture).front()), vec4(texels.front()), 3));
        EXPECT_TRUE(isNear(vec4(texelsOf(texture).back()), vec4(texels.back()), 3));
    }
}

TEST(Budget, PackedPngsShrinkAsTheirMipsWould) {
    File rows(64 * 64);
    for (size_t i = 0; i < rows.size(); ++i) rows[i] = static_cast<std::byte>(i / 640 * 37 + i % 8);
    for (const uint8_t bits : {1, 2, 4, 8}) {
        Texels palette;
        for (int i = 0; i < 1 << bits; ++i) palette.emplace_back(i * 50, 255 - i, i * 7, i * 100);
        const File packed(rows.begin(), rows.begin() + 64 * 8 * bits);
        for (const File& png : {encodePng({64, 64}, PngColor::grey, bits, packed),
                                encodePng({64, 64}, PngColor::palette, bits, packed, palette)}) {
            const Texels shrunk = texelsOf(imported(png, kAsColor, {.deviceBudget = 16 * kKiB})),
                         mip = texelsOf(imported(png, kAsColor), 1);
            ASSERT_EQ(shrunk.size(), mip.size());
            for (size_t i = 0; i < mip.size(); ++i) ASSERT_TRUE(isNear(vec4(shrunk[i]), vec4(mip[i]), 1.5)) << +bits;
        }
    }
}

TEST(Budget, ACodecThatCannotShrinkAsItGoesNeedsRoomForTheWholeImage) {
    const render::ImportOptions tight{.memoryBudget = 128 * kKiB};
    EXPECT_EQ(imported(encodePng({256, 256}, stripes(256)), kAsColor, tight).size, uvec2(64));
    EXPECT_TRUE(refuses([&] { imported(encodeWebp({256, 256}, stripes(256)), kAsColor, tight); },
                        ErrorKind::outOfMemory, "The image 'images[0]' needs about"));
}

TEST(Budget, TexturesThatFitOnlyOneAtATimeAreAllDecoded) {
    const File png = encodePng({64, 64}, stripes(64));
    GltfBuilder gltf = showing(png);
    for (int i = 0; i < 5; ++i) gltf.append("/materials", "{'emissiveTexture': " + gltf.texture(png) + "}");
    const Scene scene = gltf.import({.memoryBudget = 160 * kKiB});
    EXPECT_TRUE(scene.textures.size() == 6 && scene.warnings.empty());
}

}  // namespace
}  // namespace farframe::test
