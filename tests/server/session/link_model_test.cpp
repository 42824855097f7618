// FlowControl and Governor against a model of a device, a link and a client, on a fake clock.

#include <gtest/gtest.h>

#include <algorithm>
#include <deque>

#include "server/session/governor.h"

namespace farframe::server::test {
namespace {

class LinkModel {
public:
    struct Outcome {
        double framesPerSecond = 0;
        Seconds worstLatency{0};
    };

    Seconds roundTrip{0.001};
    double bitsPerSecond = 20e6;
    Seconds frameTime{1.0 / 60};
    Seconds encodeTime{0.005};
    Seconds clientTime{0.002};
    Governor governor;

    /// Latency is from the start of a frame to its acknowledgement.
    Outcome run(double seconds) {
        Outcome outcome;
        for (const Time end = now_ + Seconds(seconds); now_ < end; now_ += Seconds(0.0005)) {
            if (now_ >= deviceFreeAt_ && flow_.allowsFrame(unsent_.size())) begin();
            if (!unsent_.empty() && now_ >= unsent_.front().nextAt) send();
            for (; !sent_.empty() && now_ >= sent_.front().nextAt; sent_.pop_front()) {
                governor.frameAcknowledged(flow_.acknowledge(sent_.front().number, frameTime, now_).value(), now_);
                outcome.framesPerSecond += 1 / seconds;
                outcome.worstLatency = std::max(outcome.worstLatency, now_ - sent_.front().begunAt);
            }
        }
        return outcome;
    }

    void stall(double seconds) { linkFreeAt_ = now_ + Seconds(seconds); }

private:
    static constexpr double kFullBitrate = 11e6;

    struct Frame {
        uint64_t number;
        double bitrateScale;
        Time begunAt;
        Time nextAt;  // when it is sent, and then when it is acknowledged
    };

    void begin() {
        deviceFreeAt_ = now_ + frameTime;
        unsent_.push_back({++count_, governor.adaptation().bitrateScale, now_, deviceFreeAt_ + encodeTime});
    }

    void send() {
        Frame& frame = sent_.emplace_back(unsent_.front());
        unsent_.pop_front();
        flow_.sent(frame.number, frame.bitrateScale, now_);
        linkFreeAt_ = std::max(linkFreeAt_, now_) + frameTime * kFullBitrate * frame.bitrateScale / bitsPerSecond;
        clientFreeAt_ = std::max(clientFreeAt_, linkFreeAt_ + roundTrip / 2) + clientTime;
        frame.nextAt = clientFreeAt_ + roundTrip / 2;
    }

    FlowControl flow_;
    std::deque<Frame> unsent_, sent_;
    uint64_t count_ = 0;
    Time now_, deviceFreeAt_, linkFreeAt_, clientFreeAt_;
};

TEST(Link, ARoundTripOf80MillisecondsCostsUnderATenthOfTheFrameRate) {
    for (const double rate : {5, 10, 12, 20, 30, 45, 60}) {
        LinkModel model{};
        model.roundTrip = Seconds(0.08);
        model.frameTime = Seconds(1 / rate);
        model.run(1);
        EXPECT_GT(model.run(10).framesPerSecond, 0.9 * rate);
        EXPECT_EQ(model.governor.adaptation(), Adaptation{}) << rate;
    }
}

TEST(Link, LatencyRecoversWithinTwoSecondsOfADropAndTheBitrateWhenTheLinkDoes) {
    for (const double rate : {10, 30, 60}) {
        for (const double roundTrip : {0.02, 0.04, 0.08}) {
            SCOPED_TRACE(testing::Message() << rate << " frames a second, round trip " << roundTrip);
            LinkModel model{};
            model.roundTrip = Seconds(roundTrip);
            model.frameTime = Seconds(1 / rate);
            const Seconds base = model.run(3).worstLatency;

            model.bitsPerSecond = 2e6;
            model.run(2);
            const LinkModel::Outcome throttled = model.run(60);
            EXPECT_LT(throttled.worstLatency / base, 2);
            EXPECT_GT(throttled.framesPerSecond, 0.8 * rate);

            model.bitsPerSecond = 20e6;
            model.run(6);
            EXPECT_EQ(model.governor.adaptation(), Adaptation{});
        }
    }
}

TEST(Link, BitrateGoesBeforeResolution) {
    LinkModel model{};
    model.bitsPerSecond = 5e6;
    model.run(10);
    EXPECT_LT(model.governor.adaptation().bitrateScale, 0.7);
    EXPECT_EQ(model.governor.adaptation().resolutionScale, 1);
    model.bitsPerSecond = 0.2e6;
    model.run(10);
    EXPECT_EQ(model.governor.adaptation().resolutionScale, 0.5);
}

TEST(Link, HiccupsCostNoBitrate) {
    LinkModel model{};
    model.bitsPerSecond = 100e6;
    for (int i = 0; i < 10; ++i) {
        model.run(0.7);
        EXPECT_EQ(model.governor.adaptation(), Adaptation{});
        model.stall(0.15);
    }
}

TEST(Link, ASlowClientGetsFewerFramesAndNoQueue) {
    LinkModel model{};
    model.clientTime = Seconds(0.2);
    const LinkModel::Outcome outcome = model.run(120);
    EXPECT_NEAR(outcome.framesPerSecond, 5, 0.5);
    EXPECT_LT(outcome.worstLatency / model.clientTime, 3.3);
}

TEST(Link, AStallLeavesNoBacklog) {
    LinkModel model{};
    const Seconds base = model.run(1).worstLatency;
    model.stall(3);
    EXPECT_LE(model.run(3).framesPerSecond * 3, FlowControl::kLeastWindow);
    model.run(0.1);
    EXPECT_LE(model.run(1).worstLatency / base, 1.1);
}

TEST(Link, ALongerRouteIsLearned) {
    LinkModel model{};
    model.run(2);
    model.roundTrip = Seconds(0.15);
    model.run(15);
    EXPECT_GT(model.run(5).framesPerSecond, 54);
    EXPECT_EQ(model.governor.adaptation(), Adaptation{});
}

TEST(Link, AcknowledgementsOfWhatWasNotSentGiveNoCredit) {
    FlowControl flow;
    EXPECT_FALSE(flow.acknowledge(1000, Seconds(0), Time()));
    flow.sent(1, 1, Time());
    EXPECT_TRUE(flow.allowsFrame(0));
    EXPECT_FALSE(flow.allowsFrame(1));
    flow.sent(2, 1, Time());
    EXPECT_FALSE(flow.allowsFrame(0));
}

}  // namespace
}  // namespace farframe::server::test
