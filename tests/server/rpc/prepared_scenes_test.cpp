// What a server keeps of an import, and who can tell.

#include <random>

#include "tests/server/rpc/test_server.h"
#include "tests/server/support/test_scenes.h"

namespace farframe::server::test {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> entriesUnder(const std::string& folder) {
    std::vector<std::string> paths;
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        if (entry.path().extension() == ".prepared") paths.push_back(entry.path());
    }
    return paths;
}

class PreparedScenes : public SharedServerTest {
protected:
    struct Opened {
        Assets assets;
        std::vector<std::string> stages;

        bool imported() const { return std::ranges::count(stages, "reading the scene") > 0; }
    };

    void SetUp() override {
        for (const char* owner : {"ann", "bob"}) {
            for (const std::string& content : {barsDocument(), barsVertices()}) {
                FileStore::Upload upload(store, owner, sha256(content), content.size());
                upload.append(content);
                upload.commit();
            }
        }
    }

    /// As after a restart.
    SceneLibrary library(FileStore& files) { return {engine.device, files, engine.importer, engine.limits}; }

    static Opened open(SceneLibrary&& scenes, const std::string& owner, const v1::View& view) {
        return {.stages = open(scenes, owner, view).stages};
    }

    static Opened open(SceneLibrary& scenes, const std::string& owner, const v1::View& view) {
        Opened opened;
        opened.assets = scenes.open(owner, view, [&](std::string_view stage, auto...) {
            if (opened.stages.empty() || opened.stages.back() != stage) opened.stages.emplace_back(stage);
        });
        EXPECT_EQ(render::sceneData(*opened.assets.scene).nodes.at(7).name, "bar 7");
        return opened;
    }

    Engine& engine = server->engine();
    const TemporaryFolder folder;
    FileStore store{folder.path(), 64 * kMebibyte};
};

TEST_F(PreparedScenes, AreKeptByOwnerContentOptionsAndImporter) {
    EXPECT_TRUE(open(library(store), "ann", bars).imported());
    EXPECT_FALSE(open(library(store), "ann", bars).imported());
    EXPECT_TRUE(open(library(store), "bob", bars).imported());
    const v1::View sharpened = parse("settings { key: 'textures.sharpen_mip1' value: '1' }", bars);
    EXPECT_TRUE(open(library(store), "ann", sharpened).imported());

    const std::string program = folder.write("importer", contentOf(FARFRAME_IMPORTER_PROGRAM) + "a later build");
    fs::permissions(program, fs::perms::owner_all);
    Importer later({.importer = program});
    EXPECT_TRUE(open(SceneLibrary(engine.device, store, later, engine.limits), "ann", bars).imported());
}

TEST_F(PreparedScenes, ADamagedOneIsMadeAgain) {
    open(library(store), "ann", bars);
    const std::string path = entriesUnder(folder.path()).at(0);
    const std::string whole = contentOf(path);
    std::mt19937 random(1);
    std::vector<std::string> damaged{"", whole.substr(0, 63), whole.substr(0, whole.size() - 1), whole + "x"};
    for (int i = 0; i < 6; ++i) damaged.emplace_back(whole)[random() % whole.size()] ^= 1 << random() % 8;
    for (const std::string& content : damaged) {
        std::ofstream(path) << content;
        EXPECT_TRUE(open(library(store), "ann", bars).imported());
        EXPECT_TRUE(contentOf(path) == whole);
    }
}

TEST_F(PreparedScenes, AStoreWithNoRoomForOneStillOpensIt) {
    fs::remove_all(folder.path() + "/v1/bob");
    FileStore exact(folder.path(), FileStore(folder.path(), UINT64_MAX).usedBytes());
    EXPECT_TRUE(open(library(exact), "ann", bars).imported());
    EXPECT_TRUE(entriesUnder(folder.path()).empty());
}

TEST_F(PreparedScenes, OwnersShareTheDeviceAndHearNothingOfIt) {
    SceneLibrary scenes = library(store);
    const Opened first = open(scenes, "ann", bars);
    const uint64_t bytes = render::gpu::allocatedBytes(*engine.device);
    const Opened second = open(scenes, "bob", bars);
    EXPECT_EQ(second.assets.scene.get(), first.assets.scene.get());
    EXPECT_EQ(render::gpu::allocatedBytes(*engine.device), bytes);
    EXPECT_EQ(second.stages, first.stages);
    EXPECT_TRUE(open(scenes, "bob", bars).stages.empty());
}

TEST_F(PreparedScenes, KeepWhatIsTracedWithThem) {
    v1::View view = bars;
    view.mutable_scene()->mutable_files()->mutable_document()->set_name("traced.gltf");
    const size_t before = entriesUnder(server.folder.path()).size();
    ann.dump(view, "taps { address: 'hdr' }");
    EXPECT_EQ(entriesUnder(server.folder.path()).size(), before + 2) << "the scene, and its probes";
}

}  // namespace
}  // namespace farframe::server::test
