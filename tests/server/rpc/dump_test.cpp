#include <cmath>

#include "tests/server/rpc/test_server.h"
#include "tests/server/support/test_scenes.h"

namespace farframe::server::test {
namespace {

using Dumps = SharedServerTest;

TEST_F(Dumps, HoldTheValuesOfAKnownSurface) {
    const Dump dump = ann.dump(bars, "taps { address: 'depth' } taps { address: 'object_id' }");
    EXPECT_EQ(dump.header.array_count(), 2);
    EXPECT_NEAR(dump.arrays.at("depth").at(20, 24), 10, 1e-4);
    EXPECT_EQ(dump.arrays.at("depth").at(2, 2), INFINITY);
    EXPECT_EQ(dump.arrays.at("object_id").at(79, 24), 4);
    EXPECT_EQ(dump.arrays.at("object_id").at(80, 24), 5);
    EXPECT_EQ(dump.header.info().camera().view_from_world(11), -10) << "matrices go row by row";
}

TEST_F(Dumps, TheLastFrameOfAStillIsSampledAtPixelCentres) {
    // At this slant, the least jitter changes every depth.
    v1::View view = parse("camera { eye { x: 5 y: 3 z: 5 } target {} fov_degrees: 30 }", bars);
    const std::string plain = ann.dump(view, "taps { address: 'depth' }").arrays.at("depth").bytes;
    view.mutable_settings()->erase("antialiasing");
    for (const char* frames : {"still { frames: 1 }", "still { frames: 3 }"}) {
        const Dump dump = ann.dump(view, frames + std::string(" taps { address: 'depth' }"));
        EXPECT_TRUE(dump.arrays.at("depth").bytes == plain) << frames;
    }
}

TEST_F(Dumps, TappingEveryBufferLeavesThePictureBitIdentical) {
    v1::View view = bars;
    view.clear_settings();
    const Dump one = ann.dump(view, "still { frames: 2 } taps { address: 'final' }");
    const Dump all = ann.dump(view, "still { frames: 2 } taps { address: 'all' }");
    EXPECT_TRUE(one.arrays.at("final").bytes == all.arrays.at("final").bytes);
    EXPECT_GE(all.arrays.size(), all.header.description().layout().buffers_size());
    EXPECT_EQ(all.header.info().number(), 2);
    EXPECT_EQ(all.header.view().settings().at("quality"), "high");
    EXPECT_EQ(all.header.description().settings().at("adaptive"), "false");
    for (const auto& [address, array] : all.arrays) {
        const v1::Array& header = array.header;
        const size_t elements =
            size_t{header.layers()} * header.size().width() * header.size().height() * header.channels();
        EXPECT_EQ(array.bytes.size(), elements * (header.type() == v1::Array::TYPE_UINT8 ? 1 : 4)) << address;
    }
}

TEST_F(Dumps, MayBeFarLargerThanAMessage) {
    const Dump dump =
        ann.dump(bars, "taps { address: 'base_color' } form: FORM_PREVIEW preview_size { width: 4000 height: 1200 }");
    const Rgba picture = dump.arrays.at("base_color").picture();
    EXPECT_GT(picture.bytes.size(), 4 * 4 * kMebibyte);
    EXPECT_EQ(picture.at(3400, 900), barColor(7) * 255);
}

TEST_F(Dumps, ShareOneSceneBetweenAllWhoUploadedIt) {
    SceneLibrary& scenes = server->engine().scenes;
    const auto open = [&](const char* token, const v1::View& view) {
        return scenes.open(sha256(token).substr(0, 32), view, [](auto...) {}).scene;
    };
    EXPECT_EQ(open(kAnnsToken, bars), open(kBobsToken, bob.barsView()));
}

TEST_F(Dumps, BadRequestsGetOneSentence) {
    const auto dumpOf = [&](const std::string& view) { ann.dump(parse(view, bars), "taps { address: 'final' }"); };
    EXPECT_FAILURE(ann.dump(bars, "taps { address: 'nromal' }"), NOT_FOUND, "did you mean 'normal'");
    EXPECT_FAILURE(ann.dump(bars, "form: 9 taps {}"), INVALID_ARGUMENT, "form 9");
    EXPECT_FAILURE(ann.dump(bars, "still { frames: 1000000 }"), RESOURCE_EXHAUSTED, "--max-dump-frames");
    EXPECT_FAILURE(dumpOf("size { width: 15 }"), INVALID_ARGUMENT, "16");
    EXPECT_FAILURE(dumpOf("pipeline: 'clusterd'"), NOT_FOUND, "'clustered'");
    EXPECT_FAILURE(dumpOf("environment { sha256: '/etc/hostname' }"), INVALID_ARGUMENT, "SHA-256");
    EXPECT_FAILURE(dumpOf("environment { name: 'sky.hdr' sha256: '" + sha256("?") + "' }"), FAILED_PRECONDITION,
                   "'sky.hdr'");
    EXPECT_FAILURE(ann.dump(parse<v1::DumpRequest>("session_id: 'x\\n'")), NOT_FOUND, "no session 'x\\x0a'");

    v1::View broken = bars;
    *broken.mutable_scene()->mutable_files()->mutable_document() = ann.upload("cut.gltf", barsDocument().substr(0, 99));
    EXPECT_FAILURE(ann.dump(broken, ""), INVALID_ARGUMENT, "");
}

TEST_F(Dumps, ALongOneReportsProgressLetsSessionsGoOnAndCanBeCancelled) {
    auto request = parse<v1::DumpRequest>("still { frames: 1024 }");
    *request.mutable_still()->mutable_view() = parse("size { width: 320 height: 240 }", bars);
    const auto call = ann.context();
    const auto reader = ann.render->Dump(call.get(), request);
    v1::DumpResponse message;
    while (reader->Read(&message) && message.progress().stage() != "rendering") {
    }
    EXPECT_EQ(message.progress().total(), 1024);

    LiveSession session(ann, bars);
    for (int i = 0; i < 3; ++i) session.ask(cameraAt(i));
    EXPECT_EQ(server.metric("farframe_dumps"), 1);
    call->TryCancel();
    EXPECT_TRUE(eventually([&] { return server.metric("farframe_dumps") == 0; }));
}

TEST_F(Dumps, AProbeEqualsTheDumpInPassOrderAndNamesTheSurface) {
    auto request = parse<v1::ProbeRequest>("x: 100 y: 15");
    *request.mutable_still()->mutable_view() = bars;
    const v1::ProbeResponse::Result result = ann.probe(request);
    const Dump dump = ann.dump(bars, "taps { address: 'all' }");

    const auto& passes = dump.header.description().layout().passes();
    auto pass = passes.begin();
    int compared = 0;
    for (const auto& sample : result.samples()) {
        const std::string writer = sample.address().substr(sample.address().find('@') + 1);
        pass = std::ranges::find(pass, passes.end(), writer, &v1::Pass::name);
        ASSERT_NE(pass, passes.end()) << sample.address();
        if (sample.buffer().size().width() != 160 || sample.buffer().size().height() != 48) continue;
        const Array& array =
            dump.arrays.at(dump.arrays.contains(sample.address()) ? sample.address() : sample.buffer().name());
        for (uint32_t i = 0; i < sample.channels(); ++i)
            EXPECT_EQ(sample.values(i), array.at(100, 15, i)) << sample.address();
        ++compared;
    }
    EXPECT_GE(compared, 8);

    const v1::ProbeResponse::Surface& surface = result.surface();
    EXPECT_EQ(surface.node().name() + ", " + surface.mesh().name() + ", " + surface.material().name(),
              "bar 5, quad 5, paint 5");
    EXPECT_NEAR(surface.position().x(), 20.5 / 16, 1e-4);
    EXPECT_NEAR(surface.position().y(), 8.5 / 16, 1e-4);
    EXPECT_NEAR(surface.position().z(), 0, 1e-4);
}

TEST_F(Dumps, AProbeOfASessionTakesAnyCameraAndPictureSize) {
    LiveSession session(ann, bars, "camera { eye { x: 1 z: 10 } target { x: 1 } orthographic_height: 3 }");
    session.untilIdle();
    const auto probe = [&](const std::string& pixel) {
        return ann.probe(parse<v1::ProbeRequest>(session.idField() + pixel));
    };
    EXPECT_NEAR(probe("x: 200 y: 30 size { width: 320 height: 96 }").surface().position().x(), 1 + 20.5 / 16, 1e-4);
    EXPECT_FALSE(probe("x: 0 y: 0").has_surface());
    EXPECT_FAILURE(probe("x: 160"), INVALID_ARGUMENT, "outside");
}

TEST_F(Dumps, DescribeListsWhatADumpWouldHold) {
    v1::DescribeRequest request;
    *request.mutable_view() = bars;
    const auto call = ann.context();
    const auto reader = ann.render->Describe(call.get(), request);
    v1::Description description;
    for (v1::DescribeResponse message; reader->Read(&message);) description = message.description();
    throwUnlessOk(reader->Finish());
    EXPECT_EQ(description.scene().triangle_count(), 16);
    EXPECT_EQ(description.layout().DebugString(), ann.dump(bars, "").header.description().layout().DebugString());
    EXPECT_EQ(description.settings_size(), ann.call(&RenderStub::ListSettings).settings_size());
}

TEST_F(Dumps, BuiltInScenesAreListedAndExported) {
    v1::ListScenesResponse list;
    throwUnlessOk(ann.assets->ListScenes(ann.context().get(), {}, &list));
    EXPECT_EQ(list.scenes(0).name(), "hall");

    const auto call = ann.context();
    const auto reader = ann.assets->ExportScene(call.get(), parse<v1::ExportSceneRequest>("name: 'hall'"));
    std::string file;
    for (v1::ExportSceneResponse piece; reader->Read(&piece);) file += piece.data();
    throwUnlessOk(reader->Finish());
    uint32_t statedLength = 0;
    std::memcpy(&statedLength, &file.at(8), sizeof statedLength);
    EXPECT_TRUE(file.starts_with("glTF"));
    EXPECT_EQ(file.size(), statedLength);
}

}  // namespace
}  // namespace farframe::server::test
