#include "server/session/director.h"
#include "tests/server/rpc/test_server.h"

// What a session shows while shaders compile. Each test has a server of its own, whose device has compiled nothing.
namespace farframe::server::test {
namespace {

v1::View adaptiveBars(const Client& client) {
    v1::View view = client.barsView();
    view.mutable_settings()->insert({"adaptive.target_fps", "1"});  // so that the governor sheds nothing
    (*view.mutable_settings())["adaptive"] = "true";
    return view;
}

TEST(StandIn, HasTheNewCameraAndTheOldLookUntilAllIsCompiled) {
    TestServer server;
    Director director(server->engine(), "ann");
    const auto take = [&](const std::string& text) { director.take(parse<v1::Input>(text), [](auto...) {}); };
    const std::string hall =
        "scene { name: 'hall' } size { width: 48 height: 32 } settings { key: 'quality' value: 'low' }";
    take("sequence: 1 view { pipeline: 'forward' " + hall + " }");
    director.submit({.number = 1}, {}).pending();

    take("sequence: 2 view { pipeline: 'classic' " + hall +
         " } subscriptions { subscriptions { tap { address: 'stencil' } } }");
    take("sequence: 3 camera { eye { x: 1 y: 2 z: 3 } target {} }");
    ASSERT_FALSE(director.compileFor({.number = 2}, {}, Seconds(0)));
    const SubmittedFrame standIn = director.submitStandIn({.number = 2}, 1);
    const render::FrameResult meanwhile = standIn.pending();
    EXPECT_TRUE(standIn.message.stand_in());
    EXPECT_EQ(standIn.message.input_sequence(), 1);
    EXPECT_EQ(meanwhile.description->pipeline, "forward");
    EXPECT_EQ(meanwhile.taps.at(0).address, "final");
    EXPECT_EQ(meanwhile.camera.eye, render::dvec3(1, 2, 3));

    ASSERT_TRUE(director.compileFor({.number = 3}, {}, Seconds(1e6)));
    const SubmittedFrame real = director.submit({.number = 3}, {});
    const render::FrameResult after = real.pending();
    EXPECT_FALSE(real.message.stand_in());
    EXPECT_EQ(real.message.input_sequence(), 3);
    EXPECT_EQ(after.description->pipeline, "classic");
    EXPECT_EQ(after.taps.at(0).address, "stencil");
}

TEST(StandIn, NeverClaimsTheInputThatItWaitsForAndIsNeverTheLastFrame) {
    TestServer server;
    const Client ann(server->address(), kAnnsToken);
    v1::Input change;
    v1::View& view = *change.mutable_view() = adaptiveBars(ann);
    view.set_pipeline("forward");
    LiveSession session(ann, view);
    session.untilIdle();

    view.set_pipeline("clustered");
    const uint64_t sequence = session.send(change);
    for (bool idle = false; !idle;) {
        const v1::Frame frame = session.next().message;
        EXPECT_EQ(frame.input_sequence() == sequence, !frame.stand_in());
        EXPECT_EQ(session.descriptions.back().pipeline(), frame.stand_in() ? "forward" : "clustered");
        idle = frame.idle();
    }
    EXPECT_EQ(session.descriptions.back().pipeline(), "clustered");
}

}  // namespace
}  // namespace farframe::server::test
