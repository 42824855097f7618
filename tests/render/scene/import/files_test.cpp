#include <fmt/core.h>

#include "tests/render/scene/import/expectations.h"
#include "tests/render/scene/import/scene_invariants.h"
#include "tests/support/shared_files.h"

namespace farframe::test {
namespace {

using std::string_view_literals::operator""sv;

testing::AssertionResult refusesText(const std::string& name, std::string_view content, ErrorKind kind,
                                     std::string_view words) {
    return refuses([&] { render::importScene(name, bytesOf(content), {}); }, kind, words);
}

TEST(Files, EveryPublicSceneImports) {
    SKIP_WITHOUT_SHARED_FILES();
    int count = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(sharedFolder() / "scenes")) {
        const std::filesystem::path& path = entry.path();
        if (path.extension() != ".glb" && path.extension() != ".gltf") continue;
        SCOPED_TRACE(path);
        const Scene scene = render::importGltf(path.filename(), *fileAt(path), [&](std::string uri) {
            for (size_t at = 0; (at = uri.find("%20")) != std::string::npos;) uri.replace(at, 3, " ");
            return fileAt(path.parent_path() / uri);
        });
        checkInvariants(scene);
        EXPECT_EQ(scene.warnings, std::vector<std::string>());
        ++count;
    }
    EXPECT_GT(count, 0);
}

TEST(Files, GeneratedTangentsMatchThoseThatBlenderExported) {
    SKIP_WITHOUT_SHARED_FILES();
    File file = *fileAt(sharedFolder() / "scenes/khronos/NormalTangentMirrorTest/NormalTangentMirrorTest.glb");
    const Primitive exported = render::importGltf("a.glb", file, {}).meshes[0].primitives[0];
    std::ranges::search(file, bytesOf("TANGENT")).front() = std::byte{'_'};
    const Primitive generated = render::importGltf("a.glb", file, {}).meshes[0].primitives[0];
    ASSERT_EQ(generated.positions, exported.positions);
    for (const uint vertex : generated.indices)
        ASSERT_TRUE(isNear(generated.tangents[vertex], exported.tangents[vertex], 0.01)) << vertex;
}

TEST(Files, UrisReachTheLoaderAsSpelled) {
    GltfBuilder gltf = GltfBuilder::triangle();
    gltf.set("/buffers/0/uri", R"('..\\Größe a+b%20c.bin')");
    gltf.files[R"(..\Größe a+b%20c.bin)"] = std::exchange(gltf.binary, {});
    EXPECT_EQ(firstPrimitive(gltf).positions[1], vec3(1, 0, 0));
}

TEST(Files, DataUrisAndAByteOrderMarkAreRead) {
    for (const std::string_view uri :
         {"data:application/octet-stream;base64,AAAA+/8A/wAB", "data:,%00%00%00%fb%FF%00%ff%00%01"}) {
        GltfBuilder gltf = GltfBuilder::triangle();
        gltf.set("/buffers/0", fmt::format("{{'byteLength': 9, 'uri': '{}'}}", uri));
        gltf.set("/bufferViews/0/byteLength", 9).set("/accessors/0/componentType", 5121);
        const Scene scene = render::importGltf("a.gltf", bytesOf("\xef\xbb\xbf\r\n" + gltf.json), {});
        EXPECT_EQ(scene.meshes[0].primitives[0].positions, (std::vector<vec3>{{0, 0, 0}, {251, 255, 0}, {255, 0, 1}}));
    }
    EXPECT_TRUE(isBroken(GltfBuilder::triangle().set("/buffers/0/uri", "'data:;base64,A*'"), "data URI"));
    EXPECT_TRUE(isBroken(GltfBuilder::triangle().set("/buffers/0/uri", "'data:,%f'"), "data URI"));
}

TEST(Files, JsonIsReadInAnyUnicodeEncoding) {
    const std::u32string text = U"\r{\"asset\": {\"version\": \"2.0\"},\r\n\"nodes\": [{\"name\": \"T\u00fcr\"}]}";
    for (const int unitBytes : {2, 4}) {
        for (const bool bigEndian : {false, true}) {
            for (const std::u32string& marked : {text, U'\ufeff' + text}) {
                File file;
                for (const char32_t letter : marked) {
                    for (int i = 0; i < unitBytes; ++i)
                        file.push_back(std::byte(letter >> 8 * (bigEndian ? unitBytes - 1 - i : i)));
                }
                EXPECT_EQ(render::importScene("a.gltf", file, {}).nodes.at(0).name, "T\u00fcr");
            }
        }
    }
}

TEST(Files, ContentCountsAndTheNameBecomesUtf8) {
    EXPECT_EQ(render::importScene("caf\xe9.OBJ", GltfBuilder::triangle().glb(), {}).name, "caf\uFFFD.OBJ");
}

TEST(Files, OtherFormatsAreRefusedByName) {
    EXPECT_TRUE(refusesText("a.obj", "<!DOCTYPE html>", ErrorKind::unsupported, "a web page"));
    EXPECT_TRUE(refusesText("a.mtl", "# oak", ErrorKind::unsupported, "a material library"));
    EXPECT_TRUE(refusesText("a.usdz", "PK\x03\x04", ErrorKind::unsupported, "a USD file"));
    EXPECT_TRUE(refusesText("a.glb", "PK\x03\x04", ErrorKind::unsupported, "unpack it"));
    EXPECT_TRUE(refusesText("a.gltf", R"({"name": 1})", ErrorKind::unsupported, "JSON but not glTF"));
    EXPECT_TRUE(refusesText("a.gltf", R"({"asset": {"version": "1.0"}})", ErrorKind::unsupported, "gltf-pipeline"));
    EXPECT_TRUE(refusesText("a.gltf", R"({"meshes": {}})", ErrorKind::unsupported, "glTF 1.0"));
    EXPECT_TRUE(refusesText("a.glb", "glTF\1\0\0\0            "sv, ErrorKind::unsupported, "glTF 1.0"));
    EXPECT_TRUE(refusesText("a.gltf", R"({"asset": {"version": "3.0"}})", ErrorKind::unsupported, "'3.0'"));
}

TEST(Files, BadlySavedFilesSayWhatHappened) {
    constexpr ErrorKind kInvalid = ErrorKind::invalidArgument;
    EXPECT_TRUE(refusesText("a.glb", "version https://git-lfs.github.com/spec/v1\n", kInvalid, "git lfs pull"));
    EXPECT_TRUE(refusesText("a.glb", "", kInvalid, "is empty"));
    EXPECT_TRUE(refusesText("a.gltf", "\xff\xfe{\0}"sv, kInvalid, "'a.gltf' is damaged UTF-16"));
    EXPECT_TRUE(
        refusesText("a.gltf", "{\n\"name\": \"caf\xe9 \"}", kInvalid, "Line 2 of the scene's JSON is not UTF-8"));
    EXPECT_TRUE(refusesText("a.gltf", "{\r\r\"a\": Nil}", kInvalid, "'a.gltf' is malformed on line 3"));
    EXPECT_TRUE(refusesText("a.gltf", "{\"a\": [", kInvalid, "stops short"));
}

TEST(Files, AMissingBufferIsNamed) {
    GltfBuilder gltf = GltfBuilder::triangle().set("/buffers/0/uri", "'scene.bin'");
    EXPECT_TRUE(refuses([&] { gltf.import(); }, ErrorKind::notFound, "'scene.bin' is missing"));
    gltf.files["scene.bin"] = bytesOf("version https://git-lfs.github.com/spec/v1\n");
    EXPECT_TRUE(isBroken(gltf, "'scene.bin' is a Git LFS pointer"));
}

TEST(Files, UnknownExtensionsWarnUnlessRequired) {
    GltfBuilder gltf = GltfBuilder::triangle().set("/extensionsUsed", "['ACME_fur', 'KHR_materials_unlit']");
    EXPECT_TRUE(warns(gltf.import(), "'ACME_fur'"));
    EXPECT_EQ(gltf.import().warnings.size(), 1);
    gltf.set("/extensionsRequired", "['ACME_fur']");
    EXPECT_TRUE(refuses([&] { gltf.import(); }, ErrorKind::unsupported, "'ACME_fur'"));
}

TEST(Files, ErrorsNameThePropertyAtFault) {
    const auto with = [](const std::string& path, const std::string& value) {
        return GltfBuilder::triangle().set(path, value);
    };
    EXPECT_TRUE(isBroken(with("/nodes/0/mesh", "1"), "nodes[0].mesh refers to meshes[1]"));
    EXPECT_TRUE(isBroken(with("/nodes/0/scale", "[1, 1]"), "nodes[0].scale must have 3 numbers"));
    EXPECT_TRUE(isBroken(with("/accessors/0/count", "-1"), "accessors[0].count must be a whole number"));
    EXPECT_TRUE(isBroken(with("/accessors/0/byteOffset", "4"), "accessors[0] needs 40 bytes"));
    EXPECT_TRUE(isBroken(with("/bufferViews/0/byteOffset", "4294967295"), "bufferViews[0] ends at byte"));
    EXPECT_TRUE(isBroken(with("/bufferViews/0/byteStride", "4"), "bufferViews[0].byteStride"));
    EXPECT_TRUE(isBroken(with("/buffers/0/byteLength", "99"), "buffers[0] is cut short"));
}

TEST(Files, SmallFilesCannotAskForHugeAllocations) {
    GltfBuilder zeros = GltfBuilder::triangle().set("/accessors/0/bufferView", "null");
    EXPECT_TRUE(isBeyondLimit(zeros.set("/accessors/0/count", 4'000'000'000), "triangles"));
    EXPECT_TRUE(isBeyondLimit(zeros.set("/accessors/0/count", 90'000'000), "decoded geometry"));

    GltfBuilder shared = zeros.set("/accessors/0/count", 30'000'000);
    for (int i = 0; i < 10; ++i) shared.append("/meshes/0/primitives", "{'attributes': {'POSITION': 0}}");
    EXPECT_TRUE(isBeyondLimit(shared, "triangles in its meshes"));

    GltfBuilder sparse = GltfBuilder::triangle();
    sparse.primitive("attributes/NORMAL",
                     sparse.append("/accessors", R"({'componentType': 5126, 'type': 'VEC3', 'count': 1e9,
        'sparse': {'count': 1, 'indices': {'bufferView': 0, 'componentType': 5121}, 'values': {'bufferView': 0}}})"));
    EXPECT_TRUE(isBeyondLimit(sparse, "decoded geometry"));

    GltfBuilder meshopt = GltfBuilder::triangle();
    meshopt.set("/accessors/0/bufferView", meshopt.compressedView(File(4), 4'000'000'000, 256, "ATTRIBUTES"));
    EXPECT_TRUE(isBeyondLimit(meshopt, "decoded geometry"));

    GltfBuilder draco = GltfBuilder::triangle();
    draco.primitive("extensions/KHR_draco_mesh_compression/bufferView",
                    draco.view(bytesOf("DRACO\2\2\1\0\0\0\xff\xff\xff\x0f\3"sv)));
    EXPECT_TRUE(isBeyondLimit(draco, "decoded geometry"));

    GltfBuilder instanced = GltfBuilder::triangle();
    instanced.set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/SCALE",
                  instanced.append("/accessors", "{'componentType': 5126, 'type': 'VEC3', 'count': 5000000}"));
    EXPECT_TRUE(isBeyondLimit(instanced, "placed primitives"));

    EXPECT_TRUE(refusesText("a.gltf", "{\"extras\":" + std::string(100'000, '['), ErrorKind::limitExceeded, "nesting"));
}

TEST(Files, ProgressIsReportedAndCanCancel) {
    std::map<std::string, bool> finished;
    GltfBuilder::triangle().import({.progress = [&](std::string_view stage, uint64_t done, uint64_t total) {
        finished[std::string(stage)] = done == total;
    }});
    EXPECT_EQ(
        finished,
        (std::map<std::string, bool>{
            {"parsing", true}, {"reading meshes", true}, {"simplifying meshes", true}, {"splitting meshes", true}}));

    const auto cancel = [](std::string_view stage, uint64_t, uint64_t) {
        if (stage == "simplifying meshes") render::fail(ErrorKind::cancelled, "Stopped.");
    };
    EXPECT_TRUE(
        refuses([&] { GltfBuilder::triangle().import({.progress = cancel}); }, ErrorKind::cancelled, "Stopped"));
}

}  // namespace
}  // namespace farframe::test
