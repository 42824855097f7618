#include <gmock/gmock.h>

#include <mutex>
#include <random>

#include "render/base/archive.h"
#include "render/base/error.h"
#include "render/scene/prepared/prepared.h"
#include "tests/render/scene/import/mutation.h"
#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

using farframe::test::sampleFiles;

std::vector<std::byte> prepared(const Scene& scene) {
    std::vector<std::byte> bytes;
    writePrepared(scene, [&](std::span<const std::byte> more) { bytes.insert(bytes.end(), more.begin(), more.end()); });
    return bytes;
}

FrameRequest smallViewOf(Scene scene) {
    return {.scene = upload(std::move(scene)), .size = {32, 24}, .time = 0.3, .exact = true};
}

TEST(PreparedScene, DrawsAsTheImportedOneDoes) {
    for (const auto& sample : sampleFiles()) {
        const Scene scene = sample.import();
        const Scene back = readPrepared<Scene>(prepared(scene));
        EXPECT_TRUE(prepared(back) == prepared(scene));
        EXPECT_EQ(shoot(smallViewOf(back), {"hdr"})["hdr"], shoot(smallViewOf(scene), {"hdr"})["hdr"]);
    }
}

TEST(PreparedScene, WhateverTheImporterAcceptsPassesTheCheck) {
    int accepted = 0;
    for (uint32_t seed = 0; seed < 1000; ++seed) {
        std::optional<Scene> scene;
        try {
            scene = importGltf("mutant",
                               farframe::test::mutated(sampleFiles()[seed % sampleFiles().size()], {&seed, 1}), {});
        } catch (const Error&) {
            continue;
        }
        ++accepted;
        EXPECT_NO_THROW(readPrepared<Scene>(prepared(*scene))) << seed;
    }
    EXPECT_GT(accepted, 200);
}

TEST(PreparedScene, EachKindOfFaultIsFound) {
    const auto primitive = [](Scene& scene) -> Primitive& { return scene.meshes[0].primitives[0]; };
    const std::vector<std::pair<std::string, std::function<void(Scene&)>>> faults{
        {"indices", [&](Scene& s) { primitive(s).indices[2] = 3; }},
        {"indices", [&](Scene& s) { primitive(s).indices.push_back(0); }},
        {"level of detail", [&](Scene& s) { primitive(s).coarserLevels = {{{0, 1, 7}, 1}}; }},
        {"vertices", [&](Scene& s) { primitive(s).colors.resize(2); }},
        {"vertices", [&](Scene& s) { primitive(s).positions[0].x = INFINITY; }},
        {"bounds", [&](Scene& s) { primitive(s).bounds.max.x = 0.5F; }},
        {"material", [&](Scene& s) { primitive(s).material = s.materials.size(); }},
        {"variants", [&](Scene& s) { primitive(s).materialOfVariant[0] = 0; }},
        {"unknown choice", [&](Scene& s) { primitive(s).topology = static_cast<Topology>(3); }},
        {"node's mesh", [&](Scene& s) { primitive(s).morphTargets.resize(1); }},
        {"node's skin",
         [&](Scene& s) {
             primitive(s).jointSets = {Array<JointWeights>(3, {{0, 0, 0, UINT32_MAX}, vec4(0.25F)})};
             s.skins = {{{0}, {mat4(1)}}};
             s.nodes[0].skin = 0;
         }},
        {"a skin", [](Scene& s) { s.skins = {{{1}, {mat4(1)}}}; }},
        {"textures", [](Scene& s) { s.materials[0].textures.back() = TextureRef{}; }},
        {"mip's size", [](Scene& s) { s.textures = {{.size = {2, 2}, .mips = {Array<std::byte>(15)}}}; }},
        {"NaN", [](Scene& s) { s.materials[0].roughness = NAN; }},
        {"material's numbers", [](Scene& s) { s.materials[0].sheenColor.g = INFINITY; }},
        {"node's numbers", [](Scene& s) { s.nodes[0].transform.rotation.w = INFINITY; }},
        {"level of detail", [&](Scene& s) { primitive(s).coarserLevels.resize(kMostCoarserLevels + 1, {{0, 1, 2}}); }},
        {"cloud's points", [&](Scene& s) { primitive(s).pointSize = -1; }},
        {"camera", [](Scene& s) { s.cameras = {{.znear = -1}}; }},
        {"camera", [](Scene& s) { s.cameras = {{.znear = 2, .zfar = 1}}; }},
        {"light", [](Scene& s) { s.lights = {{.range = 0}}; }},
        {"emitter", [](Scene& s) { s.nodes[0].emitter = Emitter{.rate = 1e30F}; }},
        {"keyframes", [](Scene& s) { s.clips = {{.pointerChannels = {{.times = {1, 0}}}}}; }},
        {"UTF-8", [](Scene& s) { s.nodes[0].name = "\xFF"; }},
        {"node holds", [](Scene& s) { s.nodes[0].light = 0; }},
        {"tree", [](Scene& s) { s.nodes[0].children = {0}; }},
        {"tree", [](Scene& s) { s.nodes.push_back({.parent = 1, .children = {1}}); }},
        {"tree", [](Scene& s) { s.subscenes[0].roots = {0, 0}; }},
        {"subscene", [](Scene& s) { s.defaultSubscene = 1; }},
        {"clip's nodes", [](Scene& s) { s.clips = {{.channels = {{.node = 1, .times = {0}}}}}; }},
        {"clip's values", [](Scene& s) { s.clips = {{.channels = {{.times = {0}, .values = {1, 2}}}}}; }},
    };
    for (const auto& [words, damage] : faults) {
        Scene scene = farframe::test::GltfBuilder::triangle().import();
        damage(scene);
        EXPECT_THAT([&] { readPrepared<Scene>(prepared(scene)); },
                    testing::ThrowsMessage<DamagedArchive>(testing::HasSubstr(words)));
    }
}

TEST(PreparedScene, EachMutantIsAnErrorOrAPicture) {
    std::mt19937 random(1);
    Renderer renderer(device());
    int pictures = 0, errors = 0;
    for (const auto& sample : sampleFiles()) {
        const std::vector<std::byte> whole = prepared(sample.import());
        for (int i = 0; i < 40; ++i) {
            std::vector<std::byte> bytes = whole;
            bytes[random() % bytes.size()] ^= std::byte{1} << random() % 8;
            try {
                shoot(renderer, smallViewOf(readPrepared<Scene>(bytes)), {"depth"});
                ++pictures;
            } catch (const DamagedArchive&) {
                ++errors;
            } catch (const Error& error) {
                EXPECT_NE(error.kind(), ErrorKind::internal) << error.what();
            }
        }
    }
    EXPECT_GT(pictures, errors / 5);
    EXPECT_GT(errors, pictures / 5);
}

struct CacheInMemory : DerivedCache {
    std::optional<std::vector<std::byte>> find(const std::string& name) const override {
        const std::scoped_lock lock(mutex);
        return entries.contains(name) ? std::optional(entries.at(name)) : std::nullopt;
    }
    void keep(const std::string& name, std::span<const std::byte> bytes) const override {
        const std::scoped_lock lock(mutex);
        EXPECT_TRUE(entries.try_emplace(name, bytes.begin(), bytes.end()).second) << name << " was traced again";
    }

    mutable std::mutex mutex;
    mutable std::map<std::string, std::vector<std::byte>> entries;
};

TEST(PreparedScene, KeptProbesAndCellsGiveTheSameFrame) {
    SceneBuilder yard;
    yard.floor(5);
    yard.box({0, 2, -2}, {5, 2, 0.2});
    yard.box({0, 0.3, -4}, dvec3(0.3));  // behind the wall
    const auto cache = std::make_shared<CacheInMemory>();
    const auto frameAfterRestart = [&](const std::string& pipeline, const std::string& address) {
        FrameRequest request = viewOf(render::upload(device(), yard.scene, cache), {0, 1, 1}, {0, 0.5, -2});
        request.pipeline = pipeline;
        return shoot(request, {address})[address];
    };
    const Values light = frameAfterRestart("clustered", "hdr");
    EXPECT_EQ(cache->entries.size(), 1);
    EXPECT_EQ(frameAfterRestart("clustered", "hdr"), light);

    const Values seen = frameAfterRestart("forward", "visibility");
    EXPECT_THAT(seen.data, testing::IsSupersetOf({0.0F, 1.0F}));
    EXPECT_EQ(frameAfterRestart("forward", "visibility"), seen);
}

}  // namespace
}  // namespace farframe::render::test
