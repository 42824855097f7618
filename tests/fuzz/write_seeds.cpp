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

void addScenes(Seeds& seeds) {
    for (const GltfBuilder& sample : sampleFiles()) {
        seeds.emplace("gltf", asText(sample));
        seeds.emplace("glb", sample.glb());
        seeds.emplace("prepared", render::toArchive(sample.import()));
    }
}

void addImages(Seeds& seeds) {
    for (const uint32_t dxgiFormat : {71, 74, 77, 80, 81, 83, 84, 95, 96, 98}) {
        for (const uint32_t mips : {1, 3}) seeds.emplace("dds", ddsFile({9, 6}, dxgiFormat, mips, noise(160)));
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
    farframe::test::addImages(seeds);
    farframe::test::addReferenceFiles(seeds);
    for (int number = 0; const auto& [parser, file] : seeds) {
        const auto folder = std::filesystem::path(arguments[1]) / parser;
        std::filesystem::create_directories(folder);
        std::ofstream(folder / fmt::format("seed-{}", ++number))
            .write(reinterpret_cast<const char*>(file.data()), static_cast<std::streamsize>(file.size()));
    }
}
