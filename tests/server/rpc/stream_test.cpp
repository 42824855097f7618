#include <malloc.h>

#include "tests/server/rpc/test_server.h"
#include "tests/server/support/test_scenes.h"
#include "tests/support/shared_files.h"

namespace farframe::server::test {
namespace {

using Stream = SharedServerTest;

constexpr const char* kPictureAndDepth = R"(subscriptions {
    subscriptions { id: 0 tap { address: 'final' } }
    subscriptions { id: 1 tap { address: 'depth' } lossless {} } } )";

TEST_F(Stream, ColourBarsComeThroughEachCodecWithinThreeLevels) {
    LiveSession session(ann, bars, R"(subscriptions {
        subscriptions { id: 1 tap { address: 'base_color' } }
        subscriptions { id: 2 tap { address: 'base_color' } video { codecs: [99, 2, 1] } }
        subscriptions { id: 3 tap { address: 'base_color' } video { codecs: CODEC_H264_444 } }
        subscriptions { id: 4 tap { address: 'base_color' } video { codecs: CODEC_HEVC_444 } } })");
    const Frame frame = session.untilIdle();
    EXPECT_EQ(ann.call(&RenderStub::GetServerInfo).codecs_size(), 4);
    for (uint32_t id = 1; id <= 4; ++id) {
        EXPECT_EQ(frame.packets.at(id).codec(), id);
        for (int bar = 0; bar < 8; ++bar) {
            EXPECT_LE(largestDifference(frame.pictures.at(id).at(24 + 16 * bar, 24), barColor(bar) * 255), 3)
                << "codec " << id << ", bar " << bar;
        }
    }
}

TEST_F(Stream, TheDecodedFrameIsWithin35DecibelsOfTheDump) {
    SKIP_WITHOUT_SHARED_FILES();
    const std::string apartment = contentOf(farframe::test::sharedFolder() / "scenes/rooms/apartment.glb");
    auto view = parse<v1::View>(R"(size { width: 400 height: 225 } settings { key: 'quality' value: 'low' }
        camera { eye { x: 11.5 y: 8.5 z: -2.2 } target { x: 9.4 y: 0.3 z: -7.9 } fov_degrees: 50 })");
    *view.mutable_scene()->mutable_files()->mutable_document() = ann.upload("apartment.glb", apartment);
    LiveSession session(ann, view, "frozen: true");
    const Frame frame = session.answer();
    const Dump dump =
        ann.dump(parse<v1::DumpRequest>(session.idField() + "taps { address: 'final' } form: FORM_PREVIEW"));
    const double decibels = psnr(frame.pictures.at(0), dump.arrays.at("final").picture());
    RecordProperty("decibels", std::to_string(decibels));
    EXPECT_GT(decibels, 35);
    EXPECT_FALSE(session.progress.empty());
}

TEST_F(Stream, ResizesLiveToOddAndExtremeSizes) {
    LiveSession session(ann, bars);
    EXPECT_EQ(session.answer().info().number(), 1);
    for (const uvec2 size : {uvec2(16, 16), uvec2(161, 47), uvec2(4096, 17), uvec2(19, 4096)}) {
        const Frame frame = session.ask(fmt::format("size {{ width: {} height: {} }}", size.x, size.y));
        EXPECT_EQ(frame.pictures.at(0).size, size);
        EXPECT_EQ(frame.info().size().width(), size.x);
    }
}

TEST_F(Stream, SessionsDoNotAffectEachOther) {
    const std::string taps = "taps { address: 'final' } taps { address: 'depth' }";
    const auto stepThrough = [&](const std::function<void(int)>& meanwhile) {
        LiveSession session(ann, bars, "frozen: true");
        session.answer();
        for (int i = 1; i <= 3; ++i) {
            meanwhile(i);
            session.ask("step: true " + cameraAt(0.1 * i));
        }
        return ann.dump(parse<v1::DumpRequest>(session.idField() + taps));
    };
    const Dump alone = stepThrough([](int) {});

    LiveSession other(ann, bars, "playback { speed: 1 }");
    const Dump inCompany = stepThrough([&](int i) {
        other.ask(fmt::format(
            "size {{ width: {0}0 height: 99 }} settings {{ values {{ key: 'sun.intensity' value: '{0}' }} }} {1}",
            i + 4, cameraAt(-i)));
    });
    for (const auto& [address, array] : alone.arrays)
        EXPECT_TRUE(array.bytes == inCompany.arrays.at(address).bytes) << address;
}

TEST_F(Stream, WithoutAcknowledgementsItStopsAndThenShowsTheNewestInput) {
    LiveSession session(ann, bars, "playback { speed: 1 }");
    session.acknowledges = false;
    session.next();
    EXPECT_EQ(session.next().info().number(), 2);
    uint64_t sequence = 0;
    for (int i = 1; i <= 50; ++i) sequence = session.send(cameraAt(i));
    EXPECT_TRUE(session.whatElseComes().empty());

    const Dump dump = ann.dump(parse<v1::DumpRequest>(session.idField() + "taps { address: 'depth' }"));
    EXPECT_EQ(dump.header.info().number(), 2);

    session.acknowledge(2);
    const Frame frame = session.next();
    EXPECT_EQ(frame.info().number(), 3);
    EXPECT_EQ(frame.message.input_sequence(), sequence);
    EXPECT_EQ(frame.info().camera().camera().eye().x(), 50);
}

TEST_F(Stream, AClientThatVanishesFreesItsSession) {
    const auto memory = [&] { return render::gpu::allocatedBytes(*server->engine().device); };
    const auto visit = [&] {
        LiveSession session(ann, bars, "playback { speed: 1 }");
        session.next();
        ASSERT_EQ(ann.sessions().size(), 1);
        EXPECT_EQ(ann.sessions()[0].id(), session.sessionId);
        EXPECT_EQ(ann.sessions()[0].size().width(), 160);
        EXPECT_GT(ann.sessions()[0].device_bytes(), 0);
    };
    visit();
    ASSERT_TRUE(eventually([&] { return !server->busy(); }));
    const uint64_t before = memory();
    visit();
    EXPECT_TRUE(eventually([&] { return ann.sessions().empty() && memory() == before; }));
}

TEST_F(Stream, AHundredPipelineSwitchesLeakNothing) {
    const auto pipelines = ann.call(&RenderStub::GetServerInfo).pipelines();
    const v1::View small = parse("size { width: 32 height: 32 }", bars);
    LiveSession session(ann, small, "frozen: true");
    session.answer();
    // The most over whole rounds, since pooled images outlive their use by some frames.
    const auto peakMemoryOver = [&](int switches) {
        uint64_t device = 0;
        for (int done = 0; done < switches; done += pipelines.size()) {
            for (const std::string& pipeline : pipelines) {
                session.stepTo(small, pipeline);
                EXPECT_EQ(session.descriptions.back().pipeline(), pipeline);
                session.descriptions.erase(session.descriptions.begin(), session.descriptions.end() - 1);
                device = std::max(device, render::gpu::allocatedBytes(*server->engine().device));
            }
        }
        return std::pair(device, mallinfo2().uordblks);
    };
    const auto [deviceBefore, heapBefore] = peakMemoryOver(12);
    const auto [deviceAfter, heapAfter] = peakMemoryOver(100);
    EXPECT_LE(deviceAfter, deviceBefore);
    EXPECT_LT(heapAfter, heapBefore + 2 * kMebibyte);
}

TEST_F(Stream, EndsWithOkWhenTheClientFinishesAndAbortedWhenClosed) {
    LiveSession finished(ann, bars);
    finished.untilIdle();
    finished.finish();
    EXPECT_FAILURE(finished.next(), OK, "ended");

    LiveSession closed(ann, bars);
    closed.untilIdle();
    ann.call(&RenderStub::CloseSession, closed.idField());
    EXPECT_TRUE(ann.sessions().empty());
    EXPECT_FAILURE(closed.next(), ABORTED, "closed");
}

TEST_F(Stream, ABadFirstInputEndsTheStream) {
    EXPECT_FAILURE(LiveSession(ann, bars, "camera { eye { x: nan } }").next(), INVALID_ARGUMENT, "finite");
    EXPECT_FAILURE(LiveSession(ann, parse<v1::View>("scene { name: 'hal' }")).next(), NOT_FOUND, "'hall'");
    LiveSession silent(ann);
    silent.acknowledge(1);
    EXPECT_FAILURE(silent.next(), INVALID_ARGUMENT, "not an Input");
}

TEST_F(Stream, ABadInputIsRejectedWholeAndTheSessionGoesOn) {
    LiveSession session(ann, bars);
    session.untilIdle();
    const auto reject = [&](const std::string& input) { session.ask("size { width: 32 height: 32 } " + input); };
    EXPECT_FAILURE(reject("camera { fov_degrees: nan }"), INVALID_ARGUMENT, "field of view");
    EXPECT_FAILURE(reject("camera { name: 'crane' }"), NOT_FOUND, "'crane'");
    EXPECT_FAILURE(reject("size { width: 4097 }"), INVALID_ARGUMENT, "4096");
    EXPECT_FAILURE(reject("settings { values { key: 'sun.intensty' value: '1' } }"), NOT_FOUND, "'sun.intensity'");
    EXPECT_FAILURE(reject("playback { clip: 'aproach' }"), NOT_FOUND, "'approach'");
    EXPECT_FAILURE(reject("playback { time_seconds: inf }"), INVALID_ARGUMENT, "finite");
    EXPECT_FAILURE(reject("view { scene { name: 'nowhere' } }"), NOT_FOUND, "'nowhere'");
    EXPECT_FAILURE(reject("subscriptions { subscriptions { tap { address: 'd*' } } }"), INVALID_ARGUMENT, "one buffer");
    EXPECT_FAILURE(reject("subscriptions { subscriptions {} subscriptions {} }"), INVALID_ARGUMENT, "id 0");
    EXPECT_FAILURE(reject("subscriptions { subscriptions { video { codecs: 77 } } }"), UNIMPLEMENTED, "H.264");
    EXPECT_EQ(session.ask("").pictures.at(0).size, uvec2(160, 48));
}

TEST_F(Stream, AMissingBufferIsAWarningThatSuggestsTheNearest) {
    const Frame frame = LiveSession(ann, bars, "subscriptions { subscriptions { tap { address: 'depht' } } }").next();
    EXPECT_TRUE(frame.packets.empty());
    ASSERT_EQ(frame.info().warnings_size(), 1);
    EXPECT_NE(frame.info().warnings(0).find("'depth'"), std::string::npos);
}

TEST_F(Stream, SeeksPlaysAndPauses) {
    const auto distanceToLastBar = [](const Frame& frame) { return frame.arrays.at(1).at(142, 24); };
    LiveSession session(ann, bars, kPictureAndDepth);
    EXPECT_NEAR(distanceToLastBar(session.answer()), 10, 1e-3);
    EXPECT_NEAR(distanceToLastBar(session.ask("playback { clip: 'approach' time_seconds: 1.5 }")), 8.5, 1e-3);

    const double started = session.ask("playback { speed: 1e-3 }").info().time_seconds();
    const Frame playing = session.next();
    EXPECT_GT(playing.info().time_seconds(), started);
    EXPECT_NEAR(distanceToLastBar(playing), 10 - playing.info().time_seconds(), 1e-3);

    const double paused = session.ask("playback { speed: 0 }").info().time_seconds();
    EXPECT_GT(paused, playing.info().time_seconds());
    EXPECT_EQ(session.untilIdle().info().time_seconds(), paused);
}

TEST_F(Stream, DescribesItselfFirstAndWhenItChanges) {
    LiveSession session(ann, bars);
    session.untilIdle();
    EXPECT_EQ(session.descriptions.back().scene().clips(0).duration_seconds(), 2);
    const size_t count = session.descriptions.size();
    session.ask(cameraAt(0.01));
    EXPECT_EQ(session.descriptions.size(), count);
    session.ask("settings { values { key: 'quality' value: 'medium' } }");
    EXPECT_EQ(session.descriptions.back().settings().at("quality"), "medium");
}

TEST_F(Stream, SendsAKeyframeFirstAndOnRequest) {
    LiveSession session(ann, bars, "frozen: true");
    EXPECT_TRUE(session.answer().packets.at(0).keyframe());
    EXPECT_FALSE(session.ask("").packets.at(0).keyframe());
    const v1::VideoPacket packet = session.ask("keyframe: true").packets.at(0);
    EXPECT_TRUE(packet.keyframe());
    EXPECT_NO_THROW(Decoder(Codec::h264).decode(packet.data(), {160, 48}));
}

TEST_F(Stream, GoesIdleWithALosslessStillAndWakesForAnyInput) {
    LiveSession session(ann, bars,
                        "subscriptions { subscriptions { tap { address: 'final' } video { lossless_still: true } } }");
    EXPECT_TRUE(session.next().pictures.contains(0));
    const Frame idle = session.untilIdle();
    EXPECT_TRUE(idle.packets.empty());
    EXPECT_EQ(idle.message.repeat_of(), idle.info().number() - 1);
    const Dump dump =
        ann.dump(parse<v1::DumpRequest>(session.idField() + "taps { address: 'final' } form: FORM_PREVIEW"));
    EXPECT_TRUE(idle.arrays.at(0).bytes == dump.arrays.at("final").bytes);
    EXPECT_TRUE(session.whatElseComes().empty());
    EXPECT_TRUE(ann.sessions().at(0).idle());

    const Frame woken = session.ask("");
    EXPECT_FALSE(woken.packets.at(0).keyframe());
    EXPECT_GT(psnr(woken.pictures.at(0), idle.arrays.at(0).picture()), 30);
}

TEST_F(Stream, ThumbnailsComeAtTheirIntervalAndAreCurrentWhenIdle) {
    LiveSession session(ann, bars, R"(subscriptions { subscriptions {
        tap { address: 'base_color' } interval_seconds: 3600 lossless { form: FORM_PREVIEW size { width: 40 height: 12 } } } })");
    const Rgba first = session.answer().arrays.at(0).picture();
    EXPECT_EQ(first.size, uvec2(40, 12));
    EXPECT_EQ(first.at(22, 6), barColor(4) * 255);
    EXPECT_TRUE(session.ask(cameraAt(1)).arrays.empty());
    EXPECT_EQ(session.untilIdle().arrays.at(0).picture().at(22, 6), barColor(5) * 255);
}

TEST_F(Stream, AllThatAFrozenSessionShowsIsFromOneFrame) {
    LiveSession session(ann, bars, std::string("playback { speed: 0.001 } ") + kPictureAndDepth);
    session.next();
    const Frame held = session.ask("frozen: true");
    EXPECT_TRUE(held.message.frozen() && held.message.idle());

    const Frame again = session.ask(cameraAt(2) + "size { width: 80 height: 40 }");
    EXPECT_EQ(again.message.repeat_of(), held.message.repeat_of());
    EXPECT_TRUE(again.arrays.at(1).bytes == held.arrays.at(1).bytes);
    const Dump dump = ann.dump(parse<v1::DumpRequest>(session.idField() + "taps { address: 'depth' }"));
    EXPECT_TRUE(dump.arrays.at("depth").bytes == held.arrays.at(1).bytes);
    EXPECT_EQ(dump.header.view().playback().time_seconds(), held.info().time_seconds());
    EXPECT_EQ(ann.probe(parse<v1::ProbeRequest>(session.idField())).info().number(), held.message.repeat_of());
    EXPECT_TRUE(session.whatElseComes().empty());

    const Frame stepped = session.ask("step: true");
    EXPECT_EQ(stepped.message.repeat_of(), 0);
    EXPECT_EQ(stepped.pictures.at(0).size, uvec2(80, 40));
    EXPECT_NEAR(stepped.info().time_seconds() - held.info().time_seconds(), 0.001 / 60, 1e-9);
    EXPECT_FALSE(session.ask("frozen: false").message.frozen());
}

TEST_F(Stream, SpectatorsSeeTheSessionAndASlowOneHoldsUpNobody) {
    LiveSession session(ann, bars);
    const Frame idle = session.untilIdle();
    const std::string invitation = ann.call(&RenderStub::Invite, session.idField()).invitation();
    EXPECT_TRUE(invitation.starts_with("route-1.") && invitation != session.sessionId);
    EXPECT_FAILURE(Watcher(bob, session.sessionId).next(), NOT_FOUND, "invitation");

    Watcher quick(bob, invitation, "codecs: CODEC_HEVC");
    Watcher slow(bob, invitation);
    slow.acknowledges = false;
    const Frame joined = quick.next();
    EXPECT_TRUE(joined.packets.at(0).keyframe());
    EXPECT_GT(psnr(joined.pictures.at(0), idle.pictures.at(0)), 30);
    slow.next();
    EXPECT_EQ(ann.sessions().at(0).spectator_count(), 2);

    for (int i = 1; i <= 6; ++i) {
        const uint64_t number = session.ask(cameraAt(i)).info().number();
        while (quick.next().info().number() < number) {
        }
    }
    const uint64_t newest = session.untilIdle().info().number();
    slow.acknowledge(slow.next().info().number());
    EXPECT_EQ(slow.next().info().number(), newest);

    session.finish();
    EXPECT_FAILURE(slow.next(), OK, "ended");
}

TEST_F(Stream, ShedsForAFrameRateThatItMissesAndRestoresAtRest) {
    v1::View view = bars;
    (*view.mutable_settings())["adaptive"] = "true";
    // One that no device reaches, if the setting allows.
    const double highest = render::allSettings().at("adaptive.target_fps").max;
    (*view.mutable_settings())["adaptive.target_fps"] = fmt::format("{}", highest);
    LiveSession session(ann, view, "playback { speed: 1 } size { width: 400 height: 400 }");
    if (!render::gpu::describe(*server->engine().device).isCpu) GTEST_SKIP() << "a GPU would reach the frame rate";

    // On a busy machine late acknowledgements cost resolution too, so the order is left to the governor's own tests.
    const size_t steps = render::qualitySteps(render::pipelineNames().front()).size();
    Frame frame;
    while (frame.message.adaptation().quality_steps().size() != static_cast<int>(steps) ||
           frame.message.adaptation().resolution_scale() != 0.5) {
        frame = session.next();
    }
    EXPECT_EQ(frame.pictures.at(0).size, uvec2(200));
    EXPECT_EQ(frame.info().camera().intrinsics().fx(), 80);

    session.ask("playback { speed: 0 }");
    frame = session.untilIdle();
    EXPECT_FALSE(frame.message.has_adaptation());
    EXPECT_EQ(frame.pictures.at(0).size, uvec2(400));
}

}  // namespace
}  // namespace farframe::server::test
