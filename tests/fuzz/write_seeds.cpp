// write_seeds DIR: small valid inputs for each parser, in DIR/<parser>/.

#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <random>

#include "render/base/archive.h"
#include "tests/render/scene/import/encoders.h"
#include "tests/render/scene/import/mutation.h"

namespace farframe::test {
namespace {

using Seeds = std::multimap<std::string, File>;

File joined(File first, const File& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

File noise(size_t bytes) {
    std::minstd_rand random(bytes);
    File file(bytes);
    for (std::byte& byte : file) byte = static_cast<std::byte>(random() >> 8);
    return file;
}

/// With the buffer as a data URI, in the percent form, which a changed character leaves readable.
File asText(GltfBuilder sample) {
    std::string uri = "'data:application/octet-stream,";
    for (const std::byte byte : sample.binary) uri += fmt::format("%{:02x}", static_cast<int>(byte));
    return bytesOf(sample.set("/buffers/0/uri", uri + "'").json);
}

/// Enough triangles for levels of detail and tangents, and enough points for a cloud.
GltfBuilder gridSample() {
    constexpr uint8_t kSide = 7;
    std::vector<uint8_t> corners, strip;
    for (uint8_t i = 0; i < kSide * kSide; ++i) {
        corners.insert(corners.end(), {static_cast<uint8_t>(i % kSide), static_cast<uint8_t>(i / kSide), 0, 0});
        if (i >= kSide) strip.insert(strip.end(), {i, static_cast<uint8_t>(i - kSide)});
    }
    GltfBuilder gltf;
    const size_t view = gltf.view(bytesOf(corners));
    gltf.set("/bufferViews/0/byteStride", 4)
        .set("/nodes/0/mesh", 0)
        .set("/extensions/CESIUM_RTC/center", "[6e6, 0, 0]");
    for (const char* semantic : {"POSITION", "NORMAL", "COLOR_0", "TEXCOORD_0"})
        gltf.primitive(fmt::format("attributes/{}", semantic),
                       gltf.accessor(view, 5121, *semantic == 'T' ? 2 : 3, kSide * kSide));
    gltf.primitive("indices", gltf.accessor(gltf.view(bytesOf(strip)), 5121, 1, strip.size())).primitive("mode", 5);
    gltf.primitive("material", 0);
    gltf.set("/materials/0/normalTexture", gltf.texture(ddsFile({4, 4}, 83, 1, noise(16))));
    gltf.set("/materials/0/extensions", R"({'KHR_materials_anisotropy': {'anisotropyStrength': 1},
        'KHR_materials_iridescence': {'iridescenceFactor': 1}, 'KHR_materials_sheen': {'sheenColorFactor': [1, 1, 1]},
        'KHR_materials_pbrSpecularGlossiness': {'glossinessFactor': 0.5, 'diffuseTexture': {'index': 0}}})");
    const size_t points = gltf.accessor(gltf.view(noise(1100)), 5121, 1, 1100);
    const size_t places = gltf.accessor(gltf.view(noise(768)), 5121, 3, 256);
    gltf.set("/meshes/0/primitives/1",
             fmt::format("{{'mode': 0, 'indices': {}, 'attributes': {{'POSITION': {}}}}}", points, places));
    return gltf;
}

void addScenes(Seeds& seeds) {
    std::vector<GltfBuilder> samples = sampleFiles();
    samples.push_back(gridSample());
    for (const GltfBuilder& sample : samples) {
        seeds.emplace("gltf", asText(sample));
        seeds.emplace("glb", sample.glb());
        seeds.emplace("prepared", render::toArchive(sample.import()));
    }
}

void addPlyFiles(Seeds& seeds) {
    const auto header = [](std::string_view format, std::string_view more) {
        return bytesOf(
            fmt::format("ply\nformat {} 1.0\ncomment TextureFile a.png\nelement vertex 3\nproperty float x\n"
                        "property float y\nproperty short z\nproperty uchar red\nproperty uchar green\n"
                        "property uchar blue\n{}end_header\n",
                        format, more));
    };
    const std::string faces = "element face 1\nproperty list uchar int vertex_indices\n";
    const std::string vertices = "0 0 0 9 9 9\n1 0 0 255 0 0\n0 1 2 0 255 0\n";
    seeds.emplace("ply", joined(header("ascii", faces + "property list uchar float texcoord\n"),
                                bytesOf(vertices + "3 0 1 2 6 0 0 1 0 0 1\n")));
    seeds.emplace("ply",
                  joined(header("binary_big_endian", "property float nx\nproperty float ny\nproperty float nz\n"),
                         File(75, std::byte{0x3f})));
    seeds.emplace("ply", joined(joined(header("binary_little_endian", faces), noise(39)),
                                bytesOf<uint8_t>({3, 0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0})));
}

void addImages(Seeds& seeds) {
    for (const uint32_t dxgiFormat : {71, 74, 77, 80, 81, 83, 84, 95, 96, 98}) {
        for (const uint32_t mips : {1, 3}) seeds.emplace("dds", ddsFile({9, 6}, dxgiFormat, mips, noise(160)));
    }
    for (const auto& [vkFormat, bytes] : {std::pair(16U, 32U), {43, 64}, {131, 8}, {143, 16}, {145, 16}}) {
        // A level of 4x4 texels, and no descriptor.
        std::vector<uint32_t> header{0x58544bab, 0xbb303220, 0x0a1a0a0d, vkFormat, 1, 4, 4, 0, 0, 1, 1};
        header.resize(20);
        header.insert(header.end(), {104, 0, bytes, 0, bytes, 0});
        seeds.emplace("ktx2", joined(bytesOf(header), noise(bytes)));
    }
    using namespace std::string_view_literals;
    const std::string header = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n";
    seeds.emplace("hdr", joined(bytesOf(header + "+Y 2 +X 3\n"), noise(24)));
    seeds.emplace("hdr",
                  joined(bytesOf(header + "-Y 1 +X 8\n"), bytesOf("\2\2\0\x08\x88p\x08qrstuvwx\x84y\x84z\x88\x80"sv)));
}

void addReferenceFiles(Seeds& seeds) {
    for (const auto& entry : std::filesystem::directory_iterator(FARFRAME_REFERENCE_FILES)) {
        std::ifstream stream(entry.path());
        const File file = bytesOf(std::string(std::istreambuf_iterator<char>(stream), {}));
        if (entry.path().extension() == ".ktx2") seeds.emplace("ktx2", file);
        // These hold 700 vertices of 20 bytes.
        if (entry.path().extension() == ".meshopt") seeds.emplace("meshopt", joined(bytesOf<uint8_t>({4, 174}), file));
    }
    seeds.emplace("meshopt", joined(bytesOf<uint8_t>({1, 7}), encodeMeshoptVertices(noise(256), 8)));
}

}  // namespace
}  // namespace farframe::test

int main(int count, char** arguments) {
    if (count != 2) return EXIT_FAILURE;
    farframe::test::Seeds seeds;
    farframe::test::addScenes(seeds);
    farframe::test::addPlyFiles(seeds);
    farframe::test::addImages(seeds);
    farframe::test::addReferenceFiles(seeds);
    for (int number = 0; const auto& [parser, file] : seeds) {
        const auto folder = std::filesystem::path(arguments[1]) / parser;
        std::filesystem::create_directories(folder);
        std::ofstream(folder / fmt::format("seed-{}", ++number))
            .write(reinterpret_cast<const char*>(file.data()), static_cast<std::streamsize>(file.size()));
    }
}
