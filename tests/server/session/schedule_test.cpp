#include "server/session/schedule.h"

#include <algorithm>
#include <thread>

#include "server/rpc/message_rate.h"
#include "server/session/device_share.h"
#include "tests/server/support/expect_failure.h"

namespace farframe::server::test {
namespace {

class ScheduleTest : public testing::Test {
protected:
    /// A letter for each frame of the next `seconds`: new and (m)oving, new at (r)est, (h)eld, or (c)losing. A capital
    /// is idle. Frames take no time, and converge once `framesToConverge` have been rendered at rest.
    std::string run(double seconds) {
        std::string letters;
        const Time end = now + Seconds(seconds);
        while (schedule.due() < end) {
            now = std::max(now, schedule.due());
            last = schedule.begin(now);
            if (!last.moving && !last.repeat) --framesToConverge;
            schedule.finish(last, framesToConverge <= 0, now);
            const char letter = last.closing ? 'c' : last.repeat ? 'h' : last.moving ? 'm' : 'r';
            letters += static_cast<char>(last.idle ? std::toupper(letter) : letter);
        }
        now = end;
        return letters;
    }

    Schedule schedule;
    Time now;
    FramePlan last;
    int framesToConverge = 0;
};

TEST_F(ScheduleTest, AnswersThenWaitsThenConvergesThenGoesIdle) {
    framesToConverge = 3;
    schedule.request({.viewChanged = true});
    EXPECT_EQ(run(0.15), "m");
    EXPECT_EQ(run(60), "rrrC");
    schedule.request({});
    EXPECT_EQ(run(60), "rC") << "an input that changes nothing gets a frame, and at full quality";
}

TEST_F(ScheduleTest, InputsDoNotQueue) {
    schedule.request({.viewChanged = true, .cut = true});
    schedule.request({.viewChanged = true});
    EXPECT_EQ(run(0.1), "m");
    EXPECT_TRUE(last.cut);
}

TEST_F(ScheduleTest, PlaysAtSixtyFramesASecond) {
    schedule.request({.playing = true});
    EXPECT_EQ(run(9.99), std::string(600, 'm'));
}

TEST_F(ScheduleTest, AFrozenSessionGetsOneFrameAnInput) {
    schedule.request({.frozen = true, .playing = true});
    EXPECT_EQ(run(60), "R") << "there is no frame to hold yet";
    schedule.request({.viewChanged = true, .cut = true, .frozen = true});
    EXPECT_EQ(run(60), "H");
    schedule.request({.step = true, .frozen = true});
    EXPECT_EQ(run(60), "R");
    EXPECT_TRUE(last.cut) << "the cut waits with the view";
    schedule.request({.frozen = true, .wantsClosing = true});
    EXPECT_EQ(run(60), "hC");
}

TEST_F(ScheduleTest, KeyframesComeTwiceASecondAtMost) {
    std::string frames;
    for (int i = 0; i < 195; ++i) {
        schedule.request({.keyframe = true});
        frames += run(0.01);
        EXPECT_TRUE(last.keyframe);
    }
    EXPECT_EQ(frames, "rrrr");
}

TEST(MessageRate, AllowsItsRateAndABurstButNoFlood) {
    MessageRate rate(100);
    Time now;
    for (int i = 0; i < 10'000; ++i) rate.count(now += Seconds(0.01));
    for (int i = 0; i < 490; ++i) rate.count(now);
    EXPECT_FAILURE(for (int i = 0; i < 20; ++i) rate.count(now), RESOURCE_EXHAUSTED, "--max-message-rate");
}

TEST(DeviceShare, StillsTakeTurnsAndLeaveHalfTheTimeToSessions) {
    DeviceShare share;
    std::vector<std::pair<Time, Time>> turns;
    const auto dump = [&] {
        const auto frame = [&] {
            const Time start = currentTime();
            share.noteLiveFrame(start);
            std::this_thread::sleep_for(Seconds(0.01));
            turns.emplace_back(start, currentTime());
        };
        for (int i = 0; i < 3; ++i) share.runStill(frame, [] {});
    };
    std::jthread other(dump);
    dump();
    other.join();
    ASSERT_EQ(turns.size(), 6);
    for (size_t i = 1; i < turns.size(); ++i) {
        EXPECT_GE(turns[i].first - turns[i - 1].second, turns[i - 1].second - turns[i - 1].first);
    }
}

TEST(DeviceShare, AFailedOrCancelledStillGivesUpItsTurn) {
    DeviceShare share;
    const auto cancel = [] { refuse(Code::CANCELLED, "Gone."); };
    const auto queueBehind = [&] { share.runStill([] { FAIL() << "two at once"; }, cancel); };
    EXPECT_FAILURE(share.runStill(queueBehind, [] {}), CANCELLED, "Gone");
    EXPECT_NO_THROW(share.runStill([] {}, cancel));
}

}  // namespace
}  // namespace farframe::server::test
