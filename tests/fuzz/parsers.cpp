// One libFuzzer program for all the parsers that we wrote. FARFRAME_FUZZ_PARSER says which is to have the input.

#include <cstdlib>
#include <map>

#include "render/base/archive.h"
#include "render/base/error.h"
#include "render/scene/animation.h"
#include "render/scene/import/converted/convert.h"
#include "render/scene/import/environment_file.h"
#include "render/scene/prepared/check.h"
#include "render/scene/prepared/prepared.h"

namespace farframe::render {
namespace {

using Input = std::span<const std::byte>;

// Small budgets keep the search out of inputs that are merely large.
ImportOptions optionsFor(Input input) {
    return {.keepBlockCompression = input.size() % 2 == 0, .deviceBudget = 16 << 20, .memoryBudget = 64 << 20};
}

/// As the server goes on to do with a scene that has passed its check.
void pose(const Scene& scene) {
    Pose pose(scene);
    for (const Clip& clip : scene.clips) pose.set(&clip, clip.duration / 3);
}

/// A scene that the importer gives and the server refuses is a finding too: that is no Error, so it escapes.
void importWith(Input document, Input resource, const ImportOptions& options) {
    const auto load = [&](const std::string&) { return Array<std::byte>::viewOf(resource, nullptr); };
    const Scene scene = importGltf("fuzzed", document, load, options);
    checkPrepared(scene);
    pose(scene);
}

void readScene(Input input) {
    importWith(input, {}, optionsFor(input));
}

void readPly(Input input) {
    if (gltf::modelFormatOf("", input) == gltf::ModelFormat::ply)
        checkPrepared(importScene("fuzzed", input, {}, optionsFor(input)));
}

void readImage(Input input) {
    constexpr std::string_view kDocument = R"({"asset": {"version": "2.0"}, "images": [{"uri": "image"}],
        "textures": [{"source": 0}], "materials": [{"emissiveTexture": {"index": 0}, "normalTexture": {"index": 0}}]})";
    importWith(std::as_bytes(std::span(kDocument)), input, optionsFor(input));
}

/// The first two bytes give the stride and the count.
void readMeshopt(Input input) {
    if (input.size() < 3) return;
    const size_t stride = 4 * (static_cast<size_t>(input[0]) % 64 + 1), count = 4 * (static_cast<size_t>(input[1]) + 1);
    const std::string document = fmt::format(
        R"({{"asset": {{"version": "2.0"}}, "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}, "mode": 0}}]}}],
        "accessors": [{{"bufferView": 0, "componentType": 5121, "type": "VEC3", "count": {1}}}],
        "buffers": [{{"uri": "data", "byteLength": {2}}}, {{"byteLength": {3}}}],
        "bufferViews": [{{"buffer": 1, "byteLength": {3}, "byteStride": {0}, "extensions": {{"KHR_meshopt_compression":
            {{"buffer": 0, "byteLength": {2}, "byteStride": {0}, "count": {1}, "mode": "ATTRIBUTES"}}}}}}]}})",
        stride, count, input.size() - 2, stride * count);
    importWith(std::as_bytes(std::span(document)), input.subspan(2), {});
}

void readEnvironment(Input input) {
    checkPrepared(importEnvironment("fuzzed", input, optionsFor(input)));
}

void readPreparedScene(Input input) {
    try {
        pose(readPrepared<Scene>(input));
    } catch (const DamagedArchive&) {  // NOLINT(bugprone-empty-catch): the right answer to most inputs
    }
}

const std::map<std::string, void (*)(Input)> kParsers{
    {"gltf", readScene},      {"glb", readScene},       {"dds", readImage}, {"ktx2", readImage},
    {"meshopt", readMeshopt}, {"hdr", readEnvironment}, {"ply", readPly},   {"prepared", readPreparedScene}};

}  // namespace
}  // namespace farframe::render

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    static const auto parse = farframe::render::kParsers.at(std::getenv("FARFRAME_FUZZ_PARSER"));
    try {
        parse(std::as_bytes(std::span(data, size)));
    } catch (const farframe::render::Error& error) {
        if (error.kind() == farframe::render::ErrorKind::internal) throw;
    }
    return 0;
}
