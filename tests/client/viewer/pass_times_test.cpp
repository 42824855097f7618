#include "client/viewer/model/pass_times.h"

#include "tests/client/viewer/messages.h"

namespace farframe::viewer {
namespace {

TEST(PassTimes, AreSmoothedInMotionAndThoseOfOneFrameWhenFrozen) {
    const auto layout = parsed<v1::FrameLayout>(R"(passes { name: "mist" } passes { name: "unread" })");
    PassTimes times;
    times.record(parsed<v1::Frame>("info { pass_gpu_ms: [4, 0] }"), layout);
    times.record(parsed<v1::Frame>("info { pass_gpu_ms: [8, 0] }"), layout);
    EXPECT_EQ(times.milliseconds("mist"), 5);
    EXPECT_EQ(times.milliseconds("unread"), 0);

    times.record(parsed<v1::Frame>("frozen: true repeat_of: 2 info { pass_gpu_ms: [30, 2] }"), layout);
    EXPECT_EQ(times.milliseconds("mist"), 8);
    EXPECT_EQ(times.milliseconds("unread"), 2);
}

}  // namespace
}  // namespace farframe::viewer
