#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <random>

#include "render/scene/import/bptc.h"
#include "tests/render/scene/import/expectations.h"
#include "tests/render/scene/import/texture_fixtures.h"

namespace farframe::test {
namespace {

Texels greys(const std::vector<int>& codes) {
    Texels texels;
    for (const int code : codes) texels.emplace_back(code, code, code, 255);
    return texels;
}

TEST(Images, EveryKindOfPngBecomesRgba8) {
    EXPECT_EQ(texelsOf(imported(encodePng({2, 1}, PngColor::grey, 1, bytesOf("\x40")))), greys({0, 255}));
    EXPECT_EQ(texelsOf(imported(encodePng({2, 1}, PngColor::grey, 16, bytesOf<uint16_t>({0x4040, 0xffff})))),
              greys({64, 255}));
    EXPECT_EQ(texelsOf(imported(encodePng({1, 1}, PngColor::greyAlpha, 8, bytesOf("\7\x09")))), (Texels{{7, 7, 7, 9}}));
    EXPECT_EQ(texelsOf(imported(encodePng({1, 1}, PngColor::rgb, 16, bytesOf<uint16_t>({0x0101, 0x0202, 0x0303})))),
              (Texels{{1, 2, 3, 255}}));
    const Texels palette{{1, 2, 3, 4}, {5, 6, 7, 8}};
    EXPECT_EQ(texelsOf(imported(encodePng({2, 1}, PngColor::palette, 4, bytesOf("\x01"), palette))), palette);
}

TEST(Images, JpegAndWebpKeepTheirChannelsAndRows) {
    const Texels texels{{200, 100, 50, 255}, {20, 40, 220, 255}};
    EXPECT_EQ(texelsOf(imported(encodeWebp({1, 2}, texels))), texels);
    File jpeg = encodeJpeg({1, 2}, texels);
    for (const size_t i : {0, 1}) EXPECT_TRUE(isNear(vec4(texelsOf(imported(jpeg))[i]), texels[i], 4));
    jpeg.resize(jpeg.size() - 12);
    EXPECT_TRUE(warns(showing(jpeg).import(), "its JPEG data is damaged"));
}

TEST(Images, AvifKeepsItsChannelsAndRows) {
    const Texels texels{{255, 0, 0, 255}, {0, 200, 0, 128}, {10, 20, 250, 255}, {90, 90, 90, 7}};
    GltfBuilder gltf = showing(encodeAvif({2, 2}, texels)).set("/extensionsRequired", "['EXT_texture_avif']");
    gltf.set("/textures/0", "{'extensions': {'EXT_texture_avif': {'source': 0}}}");
    EXPECT_EQ(texelsOf(gltf.import().textures.at(0)), texels);

    File cut = encodeAvif({2, 2}, texels);
    cut.resize(cut.size() - 20);
    EXPECT_TRUE(warns(showing(cut).import(), "its AVIF data is damaged"));
}

TEST(Images, TgaHasItsLastRowFirst) {
    const File tga = bytesOf<uint8_t>({0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 2, 0, 24, 0, 1, 2, 3, 4, 5, 6});
    EXPECT_EQ(texelsOf(imported(tga)), (Texels{{6, 5, 4, 255}, {3, 2, 1, 255}}));
}

TEST(Images, OthersWarnAndHugeOnesAreRefusedByTheirHeader) {
    EXPECT_TRUE(warns(showing(bytesOf("II*")).import(), "its format is not supported"));
    EXPECT_TRUE(warns(showing(bytesOf("version https://git-lfs.github.com")).import(), "git lfs pull"));
    EXPECT_TRUE(warns(showing(ddsFile({4, 4}, 28, 1, File(64))).import(), "without BC1 to BC7"));
    EXPECT_TRUE(warns(showing(ddsFile({8, 8}, 98, 1, File(16))).import(), "its DDS data is damaged"));
    EXPECT_TRUE(isBeyondLimit(showing(encodePng({16'385, 1}, Texels(16'385))), "along one side"));

    File jpeg = encodeJpeg({1, 1}, greys({0}));
    const auto frame = std::ranges::search(jpeg, bytesOf("\xff\xc0")).begin();
    std::ranges::copy(bytesOf("\x3f\xff\x3f\xff"), frame + 5);  // 16,383 squared
    GltfBuilder gltf = showing(jpeg);
    for (int i = 0; i < 4; ++i) gltf.append("/materials", fmt::format("{{'emissiveTexture': {}}}", gltf.texture(jpeg)));
    EXPECT_TRUE(isBeyondLimit(gltf, "pixels in its textures"));
}

TEST(Mips, ColorIsAveragedInLinearLight) {
    const File checker = encodePng({2, 2}, greys({0, 255, 255, 0}));
    EXPECT_EQ(texelsOf(imported(checker, kAsColor), 1), greys({188}));
    EXPECT_EQ(texelsOf(imported(checker, kAsData), 1), greys({128}));
}

TEST(Mips, EveryFlatColorSurvives) {
    std::vector<int> codes, pairs;
    for (int code = 0; code < 256; ++code) {
        codes.push_back(code);
        pairs.insert(pairs.end(), 2, code);
    }
    EXPECT_EQ(texelsOf(imported(encodePng({512, 1}, greys(pairs)), kAsColor), 1), greys(codes));
}

TEST(Mips, OddSizesWeighEveryTexelAlike) {
    const Texture texture = imported(encodePng({1, 5}, greys({0, 0, 100, 0, 250})));
    EXPECT_EQ(texelsOf(texture, 1), greys({20, 120}));
    EXPECT_EQ(texelsOf(texture, 2), greys({70}));
}

TEST(Mips, NormalsStayUnitLength) {
    const Texture texture = imported(encodePng({2, 1}, {{255, 128, 128, 255}, {128, 128, 255, 255}}), kAsNormals);
    EXPECT_EQ(texelsOf(texture, 1), (Texels{{218, 128, 218, 255}}));
}

TEST(Mips, TransparentTexelsLendNoColor) {
    const File image = encodePng({4, 1}, {{255, 128, 0, 255}, Rgba(0), Rgba(0), Rgba(0)});
    const Texture blended = imported(image, kAsBlended);
    EXPECT_EQ(texelsOf(blended, 1), (Texels{{255, 128, 0, 128}, {255, 128, 0, 0}}));
    EXPECT_EQ(texelsOf(blended)[1], Rgba(255, 128, 0, 0));
    EXPECT_EQ(texelsOf(imported(image, kAsColor))[1], Rgba(0)) << "an opaque material ignores alpha";
}

TEST(Mips, AlphaTestCoverageIsKept) {
    std::minstd_rand random(1);
    Texels noise(128 * 128);
    for (Rgba& texel : noise) texel = Rgba(255, 255, 255, random() % 256);
    const File image = encodePng({128, 128}, noise);
    // The test passes a texel whose alpha is 0.8 or more: a fifth of them.
    const Texture masked = imported(image, R"({'alphaMode': 'MASK', 'alphaCutoff': 0.4,
        'pbrMetallicRoughness': {'baseColorFactor': [1, 1, 1, 0.5], 'baseColorTexture': {'index': 0}}})");
    const auto coverage = [](const Texels& texels) {
        return std::ranges::count_if(texels, [](Rgba texel) { return texel.a / 255.0 >= 0.8; }) / double(texels.size());
    };
    for (size_t level = 0; level < 5; ++level) EXPECT_NEAR(coverage(texelsOf(masked, level)), 0.2, 0.04) << level;
    EXPECT_LT(coverage(texelsOf(imported(image, kAsBlended), 2)), 0.01) << "plain averaging loses it";
}

TEST(Mips, SharpeningIsPerLevelAndDoesNotCompound) {
    const File edge = encodePng({8, 1}, greys({100, 100, 100, 100, 140, 140, 140, 140}));
    const Texture first = imported(edge, kAsData, {.mipSharpening = {1, 0}});
    EXPECT_EQ(texelsOf(first, 1), greys({100, 90, 150, 140}));
    EXPECT_EQ(texelsOf(first, 2), greys({100, 140}));
    EXPECT_EQ(texelsOf(imported(edge, kAsData, {.mipSharpening = {0.5}}), 2), greys({95, 145}));
}

constexpr uint kBlockImageSide = 256;

Texels decodedByPillow(int number, const File& blocks) {
    const std::string path = fmt::format("{}farframe-blocks-{}", testing::TempDir(), getpid());
    std::ofstream(path, std::ios::binary).write(reinterpret_cast<const char*>(blocks.data()), blocks.size());
    const std::string command =
        fmt::format("/usr/bin/python3 '{}' {} {} '{}'", DECODE_BLOCKS_SCRIPT, number, kBlockImageSide, path);
    FILE* output = popen(command.c_str(), "r");
    Texels texels(kBlockImageSide * kBlockImageSide);
    texels.resize(std::fread(texels.data(), sizeof(Rgba), texels.size(), output));
    pclose(output);
    std::remove(path.c_str());
    return texels;
}

TEST(BlockCompression, RandomBlocksDecodeAsInPillow) {
    for (int number = 0; const uint32_t dxgiFormat : {71, 74, 77, 80, 83, 95, 98}) {
        SCOPED_TRACE(fmt::format("BC{}", ++number));
        std::mt19937 random(number);
        File blocks(kBlockImageSide * kBlockImageSide);
        for (std::byte& byte : blocks) byte = static_cast<std::byte>(random());
        // BC7's mode is its count of leading zeros, which chance alone would rarely make high.
        for (size_t i = 0; number == 7 && i < blocks.size(); i += 16)
            blocks[i] = (blocks[i] | std::byte{1}) << random() % 8;

        const Texels expected = decodedByPillow(number, blocks);
        const Texels actual = texelsOf(imported(ddsFile(uvec2(kBlockImageSide), dxgiFormat, 1, blocks)));
        ASSERT_EQ(expected.size(), actual.size());
        const int tolerance = number == 6 ? 1 : 0;  // Pillow rounds half floats down
        size_t differing = 0;
        for (size_t i = 0; i < actual.size(); ++i) {
            const Rgba wanted = number == 4 ? Rgba(expected[i].r, 0, 0, 255) : expected[i];
            const render::ivec4 difference = glm::abs(render::ivec4(actual[i]) - render::ivec4(wanted));
            differing += glm::any(glm::greaterThan(difference, render::ivec4(tolerance))) ? 1 : 0;
        }
        EXPECT_EQ(differing, 0);
    }
}

TEST(BlockCompression, Bc6hReachesTheEndsOfItsRange) {
    // The mode with two whole 10-bit endpoints. The first is (0x3ff, 0x1ff, 0x201), and every texel takes it.
    const File block = bytesOf<uint64_t>({3 | 0x3ffULL << 5 | 0x1ffULL << 15 | 0x201ULL << 25, 0});
    EXPECT_EQ(render::gltf::decodeBc6hBlock(block, false)[5].r, 65504);
    EXPECT_EQ(render::gltf::decodeBc6hBlock(block, true)[5], vec3(-93.0F / (1 << 24), 65504, -65504));
}

TEST(BlockCompression, Bc5NormalsGetTheirZBack) {
    for (const auto& [dxgiFormat, flip] : {std::pair(83, 0), std::pair(84, 128)}) {
        const File block = bytesOf<uint64_t>({204U ^ flip, 128U ^ flip});  // (0.6, 0)
        EXPECT_TRUE(isNear(vec4(texelsOf(imported(ddsFile({1, 1}, dxgiFormat, 1, block), kAsNormals))[0]),
                           {204, 128, 229.5, 255}, 0.5));
    }
}

TEST(BlockCompression, BlocksStayCompressedOnlyWhenAskedAndWithTheirOwnMips) {
    const File red = bytesOf<uint64_t>({0xf800}), levels = bytesOf<uint64_t>({0xf800, 0xf800, 0x001f, 0x001f});
    const File chain = ddsFile({6, 3}, 71, 3, levels);
    const Texture kept = imported(chain, kAsColor, {.keepBlockCompression = true});
    EXPECT_TRUE(kept.format == TexelFormat::bc1 && kept.srgb);
    EXPECT_EQ(kept.mips.at(1), bytesOf<uint64_t>({0x001f}));
    EXPECT_EQ(texelsOf(imported(chain), 0), Texels(18, {255, 0, 0, 255}));
    EXPECT_EQ(texelsOf(imported(chain), 1), Texels(3, {0, 0, 255, 255}));

    File legacy = ddsFile({4, 4}, 0, 0, red);
    std::ranges::copy(bytesOf("DXT1"), legacy.begin() + 84);
    legacy.erase(legacy.begin() + 128, legacy.begin() + 148);
    EXPECT_EQ(texelsOf(imported(legacy, kAsColor, {.keepBlockCompression = true}), 2), (Texels{{255, 0, 0, 255}}));
}

}  // namespace
}  // namespace farframe::test
