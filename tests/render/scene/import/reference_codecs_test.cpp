// Our own decoders against Basis Universal's and meshoptimizer's. reference/make_fixtures.mjs made the files and
// hashes.
#include <random>

#include "render/scene/import/basis/bc7_encoder.h"
#include "render/scene/import/block_compression.h"
#include "render/scene/import/meshopt_vertices.h"
#include "tests/render/scene/import/expectations.h"
#include "tests/render/scene/import/texture_fixtures.h"
#include "tests/support/shared_files.h"

namespace farframe::test {
namespace {

constexpr const char* kBasisFixtures[] = {"etc1s.ktx2", "etc1s-grey.ktx2", "uastc-zstd.ktx2", "uastc-modes.ktx2"};

File fixture(const std::string& name) {
    return fileAt(REFERENCE_FOLDER "/" + name).value();
}

uint32_t referenceHash(const std::string& name) {
    std::ifstream lines(REFERENCE_FOLDER "/hashes.txt");
    uint32_t hash = 0;
    for (std::string file; lines >> file >> hash && file != name;) continue;
    return hash;
}

/// FNV-1a.
uint32_t hashOf(std::span<const render::Array<std::byte>> parts) {
    uint32_t hash = 2166136261;
    for (const auto& part : parts) {
        for (const std::byte byte : part.span()) hash = (hash ^ static_cast<uint8_t>(byte)) * 16777619;
    }
    return hash;
}

uint32_t hashOfStoredLevels(const File& ktx2) {
    const Texture texture = imported(ktx2);
    return hashOf(std::span(texture.mips).first(render::gltf::load<uint32_t>(ktx2, 40)));
}

TEST(Basis, EveryLevelMatchesTheReferenceTranscoder) {
    for (const std::string name : kBasisFixtures)
        EXPECT_EQ(hashOfStoredLevels(fixture(name)), referenceHash(name)) << name;
}

TEST(Basis, AKhronosModelMatchesTheReferenceTranscoder) {
    SKIP_WITHOUT_SHARED_FILES();
    const auto hashOfMap = [](const std::string& map) {
        return hashOfStoredLevels(
            fileAt(sharedFolder() / ("faults/khronos/AnisotropyBarnLamp/AnisotropyBarnLamp_" + map + ".ktx2")).value());
    };
    EXPECT_EQ(hashOfMap("basecolor"), 1605851006);
    EXPECT_EQ(hashOfMap("normalbump"), 707551499);
}

/// The root of the mean square, in codes.
double errorOfBc7(const Texture& kept, const Texture& exact, size_t level) {
    const File texels =
        render::gltf::decodeBlocks(kept.mips[level], {kept.format}, render::gltf::mipSize(kept.size, level), {});
    double squares = 0;
    for (size_t i = 0; i < texels.size(); ++i) squares += std::pow(int(texels[i]) - int(exact.mips[level][i]), 2);
    return std::sqrt(squares / texels.size());
}

TEST(Basis, MipsThatAFileLacksAreMadeAsBc7) {
    File file = fixture("etc1s-grey.ktx2");
    const std::array<uint32_t, 2> levels{render::gltf::load<uint32_t>(file, 40), 1};
    std::memcpy(&file[40], &levels[1], 4);
    // The codebook follows a header, and a description of each level.
    const auto descriptions = file.begin() + render::gltf::load<uint32_t>(file, 64) + 20;
    std::copy(descriptions + 20 * levels[0],
              file.begin() + render::gltf::load<uint32_t>(file, 64) + render::gltf::load<uint32_t>(file, 72),
              descriptions + 20);
    const Texture exact = imported(file), kept = imported(file, kAsData, {.keepBlockCompression = true});
    ASSERT_TRUE(kept.format == TexelFormat::bc7 && kept.mips.size() == levels[0]);
    // The waves span about 100 codes in a block, which four even steps miss by 100 / 3 / sqrt(12).
    for (size_t level = 1; level < kept.mips.size(); ++level) EXPECT_LT(errorOfBc7(kept, exact, level), 10) << level;

    render::gltf::BlockTexels redToGreen{};
    for (int i = 0; i < 16; ++i) redToGreen[i] = {i % 2 * 255, 255 - i % 2 * 255, 0, 255};
    EXPECT_EQ(render::gltf::decodeBc7Block(render::gltf::encodeBc7(redToGreen)), redToGreen);
}

TEST(Basis, BlocksStayCompressedAsBc7WithLittleLoss) {
    for (const std::string name : kBasisFixtures) {
        const Texture exact = imported(fixture(name), kAsColor),
                      kept = imported(fixture(name), kAsColor, {.keepBlockCompression = true});
        ASSERT_TRUE(kept.format == TexelFormat::bc7 && kept.srgb && kept.mips.size() == exact.mips.size()) << name;
        EXPECT_LT(errorOfBc7(kept, exact, 0), 1.5) << name;
    }
}

TEST(Basis, EverySolidColorIsExactInBc7) {
    for (int code = 0; code < 256; ++code) {
        render::gltf::BlockTexels texels{};
        texels.fill({code, 255 - code, code ^ 1, code});
        EXPECT_EQ(render::gltf::decodeBc7Block(render::gltf::encodeBc7(texels)), texels) << code;
    }
}

TEST(Basis, TheExtensionNeedsNoFallbackAndItsOwnMipsAreDroppedToFit) {
    GltfBuilder gltf = showing(fixture("etc1s.ktx2")).set("/extensionsRequired", "['KHR_texture_basisu']");
    gltf.set("/textures/0", "{'extensions': {'KHR_texture_basisu': {'source': 0}}}");
    const Texture whole = gltf.import().textures.at(0), small = gltf.import({.deviceBudget = 40'000}).textures.at(0);
    EXPECT_EQ(small.size, uvec2(51, 75));
    EXPECT_TRUE(std::ranges::equal(small.mips, std::span(whole.mips).subspan(1)));
}

TEST(Basis, DamagedFilesGiveAWarningOrSoundTexels) {
    std::mt19937 random(1);
    for (const std::string name : kBasisFixtures) {
        const File intact = fixture(name);
        EXPECT_TRUE(warns(showing(File(intact.begin(), intact.end() - 9)).import(), "is damaged")) << name;
        for (int trial = 0; trial < 50; ++trial) {
            File file = intact;
            file[28 + random() % (file.size() - 28)] = static_cast<std::byte>(random());
            const Scene scene = showing(file).import({.keepBlockCompression = trial % 2 == 0});
            EXPECT_EQ(scene.textures.size() + scene.warnings.size(), 1) << name;
        }
    }
}

TEST(Ktx2, PlainTexelsAndBlocksAreRead) {
    const auto ktx2 = [](uint32_t vkFormat, uint32_t bytes, uint32_t low) {
        return bytesOf<uint32_t>({0x58544bab, 0xbb303220, 0x0a1a0a0d, vkFormat, 1,     1, 1,   0, 0, 1,
                                  1,          0,          0,          0,        0,     0, 0,   0, 0, 0,
                                  104,        0,          bytes,      0,        bytes, 0, low, 0});
    };
    EXPECT_EQ(texelsOf(imported(ktx2(43, 4, 0x04030201))), (Texels{{1, 2, 3, 4}}));
    EXPECT_EQ(texelsOf(imported(ktx2(23, 3, 0x04030201))), (Texels{{1, 2, 3, 255}}));
    EXPECT_EQ(texelsOf(imported(ktx2(132, 8, 0xf800))), (Texels{{255, 0, 0, 255}}));
    EXPECT_TRUE(warns(showing(ktx2(157, 8, 0)).import(), "encode it as ETC1S or UASTC"));
}

TEST(Meshopt, VertexCodec1MatchesTheReferenceDecoder) {
    for (const std::string name : {"vertices-0.meshopt", "vertices-3.meshopt"}) {
        const File encoded = fixture(name);
        render::Array<std::byte> vertices(700 * 20);
        ASSERT_TRUE(render::gltf::decodeMeshoptVertexCodec1(encoded, 20, vertices));
        EXPECT_EQ(hashOf({&vertices, 1}), referenceHash(name)) << name;
        for (size_t length = 0; length < encoded.size(); length += 97)
            EXPECT_FALSE(render::gltf::decodeMeshoptVertexCodec1(std::span(encoded).first(length), 20, vertices));
    }
}

}  // namespace
}  // namespace farframe::test
